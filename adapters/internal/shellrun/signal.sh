# shellcheck shell=sh
# Sends the signal $1 to the group of the process $2. A forced command that does
# not exec leaves the script outside a group of its own; then it alone is signalled.
kill "-$1" "-$2" || kill "-$1" "$2"
