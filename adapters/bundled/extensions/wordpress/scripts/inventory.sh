#!/bin/sh
# Runs on the server, as the site's owner. See "Inventories" in docs/overviews.md.

if ! cd "$HOMEBOY_BASE_PATH" 2>/dev/null; then
	echo "homeboy:error $HOMEBOY_BASE_PATH does not exist, or the site's owner cannot enter it"
elif ! command -v php >/dev/null; then
	echo 'homeboy:skip the server has no php on its path'
else
	printf '%s' "$HOMEBOY_LISTER" | php -d pcov.enabled=0 -d xdebug.mode=off
fi
