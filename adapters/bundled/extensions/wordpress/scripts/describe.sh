#!/bin/sh
# Runs on the server, perhaps as root, so it reads a site's files only as text.
# It says what they tell in lines that start with "homeboy:", and no secret.

say() { printf 'homeboy:%s\n' "$*"; }

# stated PATTERN: the first group of PATTERN on a line of the config that it starts.
stated() { LC_ALL=C sed -nE "s%^(<[?]php)?([^#/*]*;)?[[:space:]]*$1.*%\\3%p" "$config" 2>/dev/null | head -n 1; }

# defined NAME LEAD: the quoted text that ends the definition of a constant, after LEAD.
defined() { stated "define *[(] *['\"]$1['\"] *, *$2['\"]([^'\"\$]*)['\"] *[)]"; }

# in_env NAME: a variable of Bedrock's .env file.
in_env() { LC_ALL=C sed -nE "s%^(export +)?$1 *= *['\"]?([^'\"\$#[:space:]]*)(['\"#[:space:]].*)?\$%\\2%p" "$root/.env" 2>/dev/null | tail -n 1; }

describe_bedrock() {
	content=$web/app
	# The folders that a deploy's proof looks in decide which is the base.
	case ${web##*/} in web | public) say base_path "$root" ;; *) say base_path "$web" ;; esac
	say domain "$(in_env WP_HOME)"
	prefix=$(in_env DB_PREFIX)
	[ ! -r "$root/.env" ] || say table_prefix "${prefix:-wp_}"
}

describe_classic() {
	# WordPress looks one folder up, unless that is another site.
	config=$core/wp-config.php
	[ -e "$config" ] || [ -e "$web/wp-settings.php" ] || config=$web/wp-config.php
	[ -e "$config" ] || say problem 'it has no wp-config.php'
	[ -r "$config" ] || say problem 'this login may not read its wp-config.php'
	say table_prefix "$(stated "[\$]table_prefix *= *['\"]([A-Za-z0-9_]*)['\"] *;")"
	say domain "$(defined WP_HOME '')"
	content=$(defined WP_CONTENT_DIR '')
	beside=$(defined WP_CONTENT_DIR '__DIR__ *[.] *')$(defined WP_CONTENT_DIR 'dirname *[(] *__FILE__ *[)] *[.] *')
	within=$(defined WP_CONTENT_DIR 'ABSPATH *[.] *')
	[ -z "$beside" ] || content=${config%/*}$beside
	[ -n "$content" ] || content=$core/${within:-wp-content}
}

core=$HOMEBOY_SITE_PATH web=${HOMEBOY_SITE_PATH%/*} root=${HOMEBOY_SITE_PATH%/*/*}
if [ -f "$root/config/application.php" ] && [ -d "$web/app" ]; then describe_bedrock; else describe_classic; fi
say folder wp-content "$content"
[ -d "$content" ] || content=$core
# shellcheck disable=SC2046 # split into the columns of ls
set -- $(ls -ldL "$content" 2>/dev/null)
say owner "${3-}"
