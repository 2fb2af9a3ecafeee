# The lock. A contender writes a file of its own and then looks for others, so
# two can never both win, and clearing a dead one's file harms nobody else.

uid='' gid='' groups='' login_umask=''

# read_account: who this shell is. From here on, what it makes is open to the
# group; the mode of the state folder says whether the group gets that far.
read_account() {
	[ -z "$uid" ] || return 0
	{
		while read -r key value _ && [ "$key" != Gid: ]; do
			case $key in Umask:) login_umask=$value ;; Uid:) uid=$value ;; esac
		done && gid=$value
		while read -r key groups && [ "$key" != Groups: ]; do :; done
	} 2>/dev/null </proc/self/status || :
	[ -n "$uid" ] || uid=$(id -u) gid=$(id -g) groups=$(id -G)
	[ -n "$login_umask" ] || login_umask=$(umask)
	umask 002
} 2>/dev/null

show_account() {
	say account "$uid $gid $groups"
	! command -v zstd >/dev/null || say has-zstd
	! command -v getfacl >/dev/null || ! command -v setfacl >/dev/null || say has-acl-tools
}

# refuse_base BASE: fails if links make the target the site's folder, or one above it.
refuse_base() {
	cd -P "$live" 2>/dev/null || return 0
	real_path=$PWD
	say real-path "$real_path"
	cd -P "$1" 2>/dev/null || return 0
	case $PWD/ in "${real_path%/}"/*) say is-base && return 1 ;; esac
}

# read_owner FOLDER: set $found_owner and $found_mode.
read_owner() {
	# shellcheck disable=SC2046 # split into the columns of ls
	set -- $(ls -ldnL "$1")
	found_mode=$1 found_owner=$3:$4
}

# share OWNER PATH...: only root can give files away; others can set the group.
share() {
	[ "$1" != "$uid:$gid" ] || return 0
	shared_group=${1#*:}
	chown -h -- "$@" || { shift && chgrp -h -- "$shared_group" "$@"; } || :
} 2>/dev/null

# make_folder PATH [OWNER]: new folders go to OWNER, or else to the owner of the
# nearest one that exists. The web server can enter them whatever the umask.
make_folder() {
	[ ! -d "$1" ] || return 0
	topmost=$1
	until [ -d "${topmost%/*}/" ]; do topmost=${topmost%/*}; done
	read_owner "${topmost%/*}/"
	(
		umask 022
		case $found_mode in ?????w*) umask 002 ;; esac
		mkdir -p "$1"
	) || return
	chown -R -- "${2:-$found_owner}" "$topmost" 2>/dev/null || chgrp -R "${found_owner#*:}" "$topmost" 2>/dev/null || :
}

# read_sharing: the state goes to whoever may write beside the target, and is
# closed to all others, since it may lie in a web root.
read_sharing() {
	[ -z "$state_owner" ] || return 0
	read_owner "$holder/"
	state_owner=$found_owner group_bits=0
	case $found_mode in ?????w*) group_bits=7 ;; esac
}

make_state() {
	[ ! -d "$state" ] || return 0
	states=${state%/*}
	make_folder "${states%/*}" && read_sharing || return
	set -- "$state"
	# Another deploy may be making these too.
	if [ ! -d "$states" ] && mkdir -m "7$((group_bits | 1))1" "$states" 2>/dev/null; then
		set -- "$states" "$state"
		true >"$states/index.html" && printf 'Require all denied\n' >"$states/.htaccess" || return
	fi
	{ mkdir -m "7${group_bits}0" "$state" || [ -d "$state" ]; } && true >"$state/index.html" || return
	share "$state_owner" "$@"
}

write_lock() { printf '%s\n' "$$" "$PPID" "$machine" "$1" >"$lock"; }

# take_lock TOKEN HOLDER OWNER VAULT_TOKEN: fails, naming the holder, if the target is busy.
take_lock() {
	token=$1 lock=$state/lock.$1 state_owner=''
	identify
	read_account
	make_folder "$holder" "$3" || fail "cannot make $holder"
	make_state || fail "cannot make the state folder $state"
	find_vault
	trap leave EXIT
	trap 'exit 1' HUP INT TERM PIPE
	[ -w "$state" ] || fail "cannot write a lock in $state: Permission denied"
	write_lock "$2" 2>/dev/null || { spend_reserve && write_lock "$2"; } || fail "cannot write a lock in $state: No space left on device, or over a quota"
	for other in "$state"/lock.*; do
		[ "$other" != "$lock" ] || continue
		judge "$other"
		if [ "$verdict" = gone ]; then
			rm -f "$other"
		else
			rm -f "$lock"
			say "$verdict" "$lock_holder"
			return 1
		fi
	done
	locked=yes
	open_vault "$4"
}

beat() { [ ! -e "$lock" ] || echo 2>/dev/null >>"$lock" || :; }

# The status is the one that conversation.go knows as lockLost.
require_lock() { [ -e "$lock" ] || fail 'the lock was broken by someone else' 75; }

# break_locks: name each holder, and remove its lock.
break_locks() {
	identify
	for other in "$state"/lock.*; do
		[ -e "$other" ] || continue
		judge "$other"
		rm -f "$other" || fail "cannot remove the lock in $state"
		say broken "$lock_holder"
	done
}

# abandon: the client redefines this, to say what its loss should leave.
abandon() { :; }

# Paths that go when the lock does, as shell words.
litter=''

# leave PATH...: runs however the script ends, so that a lost client leaves the
# target whole and unlocked. The paths go too, as far as they can. Whoever breaks
# a lock takes over the recovery.
leave() {
	trap '' HUP INT TERM PIPE
	trap - EXIT
	cd /
	[ -z "$locked" ] || [ ! -e "$lock" ] || abandon
	eval "set -- \"\$@\" $litter"
	[ -z "$job" ] || set -- "$@" "${job%.*}".*
	rm -rf "$@" "$lock" 2>/dev/null
	[ -z "$reserve_spent" ] || refill_reserve
}
