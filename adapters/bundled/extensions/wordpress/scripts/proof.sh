#!/bin/sh
# Runs on the server, before and after a switch. It loads the site with WP-CLI or
# else with PHP, and says what it found in lines that start with "homeboy:".
# Usage: see "Proofs" in the manifest's reference.

say() { printf 'homeboy:%s\n' "$*"; }

# find_wordpress: set HOMEBOY_CORE to the folder of WordPress itself.
find_wordpress() {
	for folder in '' /web/wp /wp /wordpress /public /public_html /htdocs /web /public/wp; do
		HOMEBOY_CORE=$HOMEBOY_BASE_PATH$folder
		[ ! -f "$HOMEBOY_CORE/wp-load.php" ] || [ ! -f "$HOMEBOY_CORE/wp-includes/version.php" ] || return 0
	done
	HOMEBOY_CORE=
}

by_wp() {
	eval "set -- $HOMEBOY_CLI_PATH"
	[ "$(id -u)" != 0 ] || set -- "$@" --allow-root
	[ -z "$HOMEBOY_DOMAIN" ] || set -- "$@" "--url=$HOMEBOY_DOMAIN"
	"$@" eval "${HOMEBOY_LOADER#<?php}"
}

# The tools of a developer's PHP would only slow it down.
by_php() { printf '%s' "$HOMEBOY_LOADER" | php -d pcov.enabled=0 -d xdebug.mode=off; }

has_wp() { eval "set -- $HOMEBOY_CLI_PATH; command -v \"\$1\"" >/dev/null; }
has_php() { [ -n "$HOMEBOY_CORE" ] && command -v php >/dev/null; }

# guess_pages: for a site that cannot say where its pages are.
guess_pages() {
	[ -n "$HOMEBOY_CORE" ] && [ -n "$HOMEBOY_DOMAIN" ] || return 0
	case $HOMEBOY_DOMAIN in *://*) home=${HOMEBOY_DOMAIN%/} ;; *) home=https://${HOMEBOY_DOMAIN%/} ;; esac
	core=$home content=$HOMEBOY_CORE/wp-content
	case ${HOMEBOY_CORE#"$HOMEBOY_BASE_PATH"} in */wp) core=$home/wp ;; /wordpress) core=$home/wordpress ;; esac
	say page home "$home/"
	say page login "$core/wp-login.php"
	say page ajax "$core/wp-admin/admin-ajax.php?action=homeboy"
	say folder "$core" "$HOMEBOY_CORE"
	[ "$core" = "$home" ] || say folder "$home" "${HOMEBOY_CORE%/*}"
	say folder "$core/wp-content/plugins" "$content/plugins"
}

# try LOADER: set $said and $status.
try() {
	said=$("by_$1" 2>&1)
	status=$?
}

# load: later runs use the loader that the first one chose, so that they compare.
load() {
	loader=${HOMEBOY_MEMO%% *} said='' status=0
	if [ -n "$loader" ]; then
		try "$loader"
		# WP-CLI exits 0 if a plugin ends PHP before our code has run.
		case $status:$HOMEBOY_MEMO:$said in *'homeboy:runtime '*) ;; '0:wp answered:'*) status=1 ;; esac
	elif has_wp && try wp && { [ "$status" = 0 ] || ! has_php; }; then
		loader=wp
	elif has_php; then
		loader=php
		try php
	fi
	if [ -z "$HOMEBOY_CORE$HOMEBOY_MEMO" ] && { [ -z "$loader" ] || [ "$status" != 0 ]; }; then
		say skip "there is no WordPress in $HOMEBOY_BASE_PATH"
		return
	fi
	printf '%s\n' "$said"
	case $said in *'homeboy:runtime '*) say memo "$loader answered" ;; *) say memo "$loader" ;; esac
	[ -n "$loader" ] || say skip 'the server has neither WP-CLI nor php on its path'
	case $said in *'homeboy:page '*) ;; *) guess_pages ;; esac
	# WP-CLI may hide an error behind WordPress's own page.
	case $status:$loader:$said in 0:* | *'on line '*) ;; *:wp:*) ! has_php || by_php 2>&1 | grep '^homeboy:error' ;; esac
	return "$status"
}

# for_web: write a script that renders the page under the web server's own PHP.
for_web() {
	umask 022
	{
		echo '<?php'
		for name in HOMEBOY_STEP HOMEBOY_CORE HOMEBOY_URL; do
			printf "\$_SERVER['%s'] = '%s';\n" "$name" "$(eval "printf '%s' \"\$$name\"" | sed "s/[\\\\']/\\\\&/g")"
		done
		printf '%s' "${HOMEBOY_LOADER#<?php}"
	} >"$HOMEBOY_WEB_FILE"
}

cd "$HOMEBOY_BASE_PATH" 2>/dev/null || { say skip "the site's owner cannot enter $HOMEBOY_BASE_PATH" && exit; }
find_wordpress
export HOMEBOY_CORE
if [ "$HOMEBOY_STEP" = load ]; then
	load
elif [ -n "${HOMEBOY_WEB_FILE-}" ]; then
	for_web
elif has_php; then
	by_php
else
	say skip 'the server has no php on its path'
fi
