# shellcheck shell=sh
# Prints the last $2 lines of $1, and then what is added, until the input ends.
# It ends however the client does, so tail is never left behind.
need_readable "$1"
exec 3<&0
tail -n "$2" -F "$1" &
follower=$!
{
	read -r _ <&3
	kill "$follower"
} >/dev/null 2>&1 &
watcher=$!
wait "$follower"
status=$?
kill "$watcher" 2>/dev/null
exit "$status"
