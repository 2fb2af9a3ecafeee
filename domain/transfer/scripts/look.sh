# shellcheck shell=sh
# Prints what the path $1 leads to, and where that is once a last link is followed.
if [ -d "$1" ]; then
	printf 'folder '
elif [ -f "$1" ]; then
	printf 'file '
elif [ -e "$1" ]; then
	printf 'special '
else
	printf 'absent '
fi
if [ -L "$1" ] && [ -e "$1" ]; then readlink -f "$1"; else printf '%s\n' "$1"; fi
