# shellcheck shell=sh disable=SC2034,SC2154 # these files are joined into one script and share variables

# The lock. A contender writes a file of its own and then looks for others, so
# two can never both win, and clearing a dead one's file harms nobody else.

# make_folder PATH OWNER: new folders go to OWNER, or else to the owner of the
# nearest one that exists. Only root can give them away; others need not.
make_folder() {
	[ ! -d "$1" ] || return 0
	topmost=$1
	until [ -d "${topmost%/*}/" ]; do topmost=${topmost%/*}; done
	mkdir -p "$1" || return
	[ -n "$2" ] || read_owner "${topmost%/*}/"
	chown -R "${2:-$found_owner}" "$topmost" 2>/dev/null || :
}

# read_owner PATH: set $found_owner.
read_owner() {
	# shellcheck disable=SC2046 # split into the columns of ls
	set -- $(ls -ldnL "$1")
	found_owner=$3:$4
}

# Unlisted and closed to other users: the state folder may lie in a web root.
make_state() {
	[ ! -d "$state" ] || return 0
	states=${state%/*}
	make_folder "${states%/*}" || return
	set -- "$state"
	# Another deploy may be making these too.
	if [ ! -d "$states" ] && mkdir -m 771 "$states" 2>/dev/null; then
		set -- "$states" "$state"
		true >"$states/index.html" && printf 'Require all denied\n' >"$states/.htaccess" || return
	fi
	{ mkdir -m 770 "$state" || [ -d "$state" ]; } && true >"$state/index.html" || return
	read_owner "${states%/*}/"
	state_owner=$found_owner
	chown "$state_owner" "$@" 2>/dev/null || :
}

is_running() {
	if ! answer=$(kill -0 "$1" 2>&1); then
		case $answer in *[Nn]o\ such*) return 1 ;; esac
	fi
	{ read -r answer <"/proc/$1/stat"; } 2>/dev/null || return 0
	case ${answer##*) } in Z*) return 1 ;; esac
}

# judge LOCK: set $verdict to held, leaving (its client is gone, and it is
# cleaning up) or gone. Where processes cannot be seen, as on shared storage,
# or a link died in silence, two minutes without a sign of life decide.
judge() {
	verdict=held lock_pid='' lock_client='' lock_machine='' lock_holder=''
	{ read -r lock_pid; read -r lock_client; read -r lock_machine; read -r lock_holder; } <"$1"
	if [ "$lock_machine" = "$machine" ]; then
		is_running "$lock_client" || verdict=leaving
		is_running "$lock_pid" || verdict=gone
	fi
	[ -n "$(find "$1" "$state/work.${1##*.}/" -mmin -2 | head -n 1)" ] || verdict=gone
} 2>/dev/null

# identify: $machine is the same wherever process ids mean the same. The start
# time of process 1 tells containers and boots apart. Linux needs no process for this.
identify() {
	if read -r node </proc/sys/kernel/hostname && read -r architecture </proc/sys/kernel/arch; then
		system="Linux $node $architecture"
	else
		system=$(uname -snm)
	fi
	read -r first_process </proc/1/stat
	# shellcheck disable=SC2086 # split into the fields of stat
	set -- ${first_process##*) }
	machine="$system ${20:-0}"
} 2>/dev/null

# take_lock TOKEN HOLDER OWNER: fails, naming the holder, if the target is busy.
take_lock() {
	token=$1 lock=$state/lock.$1 work=$state/work.$1
	identify
	make_folder "$holder" "$3" || fail "cannot make $holder"
	make_state || fail "cannot make the state folder $state"
	trap leave EXIT
	trap 'exit 1' HUP INT TERM PIPE
	printf '%s\n' "$$" "$PPID" "$machine" "$2" >"$lock" || fail "cannot write a lock in $state"
	for other in "$state"/lock.*; do
		[ "$other" != "$lock" ] || continue
		judge "$other"
		if [ "$verdict" = gone ]; then
			rm -f "$other"
		else
			rm -f "$lock"
			say "$verdict"
			printf '%s' "$lock_holder"
			return 1
		fi
	done
	locked=yes
}

beat() { [ ! -e "$lock" ] || echo >>"$lock"; }

require_lock() { [ -e "$lock" ] || fail 'the lock was broken by someone else'; }

# break_locks: name each holder, and remove its lock.
break_locks() {
	for other in "$state"/lock.*; do
		[ -e "$other" ] || continue
		judge "$other"
		rm -f "$other" || fail "cannot remove the lock in $state"
		say broken
		printf '%s' "$lock_holder"
	done
}

# leave: runs however the script ends, so that a lost client leaves the target
# whole and unlocked. Whoever breaks a lock takes over the recovery.
leave() {
	trap '' HUP INT TERM PIPE
	trap - EXIT
	cd /
	if [ -n "$locked" ] && { [ -e "$lock" ] || { [ ! -s "$work/journal" ] && [ ! -s "$work/guard" ]; }; }; then
		recover "$work" "$lock"
	fi
	[ ! -e "$lock" ] || rm -f "$lock"
}
