# shellcheck shell=sh
# Prints the last $2 lines of $1.
need_readable "$1"
tail -n "$2" "$1"
