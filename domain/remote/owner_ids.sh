# shellcheck shell=sh

# owner_ids FOLDER USER
owner_ids() {
	uid='' gid=''
	if [ -z "$2" ]; then
		find_owner "$1" || return 0
		# A folder given away with "chown USER" keeps root's group.
		[ "$gid" != 0 ] || gid=$(awk -F: -v uid="$uid" '$3 == uid { print $4; exit }' /etc/passwd)
		gid=${gid:-0}
	elif ! uid=$(id -u -- "$2" 2>/dev/null) || ! gid=$(id -g -- "$2"); then
		echo "run_as names $2, who has no account on the server" >&2
		exit 126
	fi
}
