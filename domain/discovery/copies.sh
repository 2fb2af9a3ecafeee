# shellcheck shell=sh
# Usage: TARGET FOLDER FILES NAME
# Says whether TARGET exists, and prints the lines with NAME from the FILES, a
# glob, of each folder in FOLDER. It exits 3 if the login may not look.

# visible PATH: true unless a folder on the way there is closed to us.
visible() {
	while [ ! -e "$1" ]; do set -- "$(dirname "$1")"; done
	[ ! -d "$1" ] || [ -x "$1" ]
}

visible "$(dirname "$1")" || exit 3
[ ! -e "$1" ] || echo exists
[ -n "$2" ] || exit 0
visible "$2" || exit 3
cd "$2" 2>/dev/null || exit 0
[ -r . ] || exit 3
# shellcheck disable=SC2086 # it is a glob
LC_ALL=C grep -iF -e "$4" /dev/null ./*/$3 2>/dev/null | cut -c1-1000
