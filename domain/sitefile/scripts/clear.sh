# shellcheck shell=sh
# Empties $1 in place, so that whatever has it open goes on writing to it.
need_file "$1"
true >"$1"
