# shellcheck shell=sh
# Prints the file $1, unless it is larger than $2 bytes, if that is given.
need_readable "$1"
[ -z "$2" ] || [ "$(wc -c <"$1")" -le "$2" ] || exit 67
cat "$1"
