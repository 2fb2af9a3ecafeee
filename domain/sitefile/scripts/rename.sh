# shellcheck shell=sh
# Moves $1 to $2.
mv -f "$1" "$2"
