# shellcheck shell=sh

# find_owner FOLDER: root often owns a site's top folder, and the web server only
# those in it that it writes to.
find_owner() {
	owned=$(find -H "$1" -prune ! -user 0 2>/dev/null)
	[ -n "$owned" ] || owned=$(find -H "$1" -maxdepth 3 -name '.?*' -prune -o -type d ! -user 0 ! -nouser -print 2>/dev/null | head -n 1)
	[ -n "$owned" ] || return
	# shellcheck disable=SC2046 # split into the columns of ls
	set -- $(ls -ldnL "$owned")
	uid=$3 gid=$4
}

# as_owner FOLDER USER COMMAND
as_owner() {
	# As an argument, the command would show in process lists, and could be only 128 KiB long.
	exec 3<<-END
		$3
	END
	# shellcheck disable=SC2016 # for the next shell
	run='script=$(cat <&3) && eval "exec 3<&-; $script"'
	[ "$(id -u)" = 0 ] || exec sh -c "$run"
	if [ -n "$2" ]; then
		if ! uid=$(id -u -- "$2" 2>/dev/null) || ! gid=$(id -g -- "$2"); then
			echo "run_as names $2, who has no account on the server" >&2
			exit 126
		fi
	elif ! find_owner "$1"; then
		uid=0
	fi
	[ "$uid" != 0 ] || exec sh -c "$run"
	account=$(getent passwd "$uid" 2>/dev/null || grep "^[^:]*:[^:]*:$uid:" /etc/passwd)
	name=${account%%:*} home=${account%:*} home=${home##*:}
	export HOME="${home:-/}" USER="${name:-$uid}" LOGNAME="${name:-$uid}"
	# A folder given away with "chown USER" keeps root's group, which its owner must not get.
	[ "$gid" != 0 ] || gid=$(id -g -- "$name" 2>/dev/null) || gid=$uid
	groups=--init-groups
	[ -n "$name" ] || groups=--clear-groups
	if setpriv --reuid "$uid" --regid "$gid" "$groups" true 2>/dev/null; then
		exec setpriv --reuid "$uid" --regid "$gid" "$groups" sh -c "$run"
	elif [ -n "$name" ] && command -v su >/dev/null; then
		# su may reset the path, on which the site's tools were found.
		SITE_PATH=$PATH exec su -m -s /bin/sh "$name" -c "PATH=\$SITE_PATH; $run"
	fi
	echo "cannot run as the site's owner $uid: the server has neither setpriv nor su; set the project's run_as to root" >&2
	exit 126
}
