# shellcheck shell=sh
# Prints the paths that find gives for the arguments, each ended by NUL.
[ -L "$1" ] || need_path "$1"
in_utf8 find -H "$@" -print0
