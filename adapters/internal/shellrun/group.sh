# shellcheck shell=sh
# Goes on with the command $2 in a process group of its own, so that a script can
# be stopped with all that it started. Under Dropbear all sessions share one, and
# behind a server's wrapper the login shell may stay on as the leader.
if command -v setsid >/dev/null && [ -r /proc/self/stat ] && read -r homeboy </proc/self/stat; then
	# shellcheck disable=SC2086 # The first field is the process, and the fifth its group.
	set -- "$2" $homeboy
	# For a leader, setsid would fork and lose the exit status.
	[ "$2" = "$6" ] || exec setsid sh -c "$1"
fi
