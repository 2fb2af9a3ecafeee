# shellcheck shell=sh
# Finds the site at $base, and sets core, config and content. It runs none of the site's code.

core='' config=''
for folder in "${base:?}" "$base/web/wp" "$base/public/wp" "$base/wp" "$base/wordpress"; do
	[ ! -f "$folder/wp-load.php" ] || { core=$folder && break; }
done
core=${core:-$base}
if [ -e "$core/wp-config.php" ]; then
	config=$core/wp-config.php
# WordPress looks one folder up, unless that is another site.
elif [ -f "$core/wp-load.php" ] && [ -e "${core%/*}/wp-config.php" ] && [ ! -e "${core%/*}/wp-settings.php" ]; then
	config=${core%/*}/wp-config.php
fi
[ -n "$config" ] || exit 0
content=$core/wp-content
root=${core%/*/*}
[ ! -f "$root/config/application.php" ] || content=${core%/*}/app

say() { printf '%s\000' "$@"; }
say core "$core" config "$config" content "$content" real "$(cd -P "$base" && pwd)"
say text "$(cat "$config" 2>/dev/null)"
if [ -f "$root/config/application.php" ]; then
	say application "$(cat "$root/config/application.php" 2>/dev/null)"
	say env "$(cat "$root/.env" 2>/dev/null && echo && cat "$root/.env.local" 2>/dev/null)"
fi
