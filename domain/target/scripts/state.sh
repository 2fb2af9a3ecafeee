# Reading a target's state. Nothing here writes.

# find_vault: the vault holds the log and the kept releases. Its name is the
# format version and a random token, so that no URL inside it can be guessed.
find_vault() {
	vault=''
	for found in "$state"/v[0-9]*.*; do
		case ${found##*/} in
		v[12].*) vault=$found ;;
		*) [ ! -e "$found" ] || fail "$state was written by a later Homeboy; upgrade this one" ;;
		esac
	done
	[ -n "$vault" ] || [ ! -d "$state" ] || [ -r "$state" ] || fail "cannot read $state: Permission denied"
	[ -z "$vault" ] || [ -x "$vault" ] || fail "cannot read the records in $state: Permission denied"
}

# show_state VERSION_FILE: the vault's entries, and then by one process the log,
# under a lock what is mounted where, and the version file.
show_state() {
	version_file=$1
	set --
	case ${vault##*/} in
	v1.*) show_format1 ;;
	v2.*)
		for found in "$vault"/*; do ! exists "$found" || say entry "${found##*/}"; done
		[ ! -e "$vault/log" ] || [ -r "$vault/log" ] || fail "cannot read the records in $state: Permission denied"
		[ ! -e "$vault/log" ] || set -- "$vault/log"
		;;
	esac
	say vault "$vault"
	[ -z "$locked" ] || [ ! -r /proc/self/mounts ] || set -- "$@" /proc/self/mounts
	if find_version "$target" "$version_file"; then
		if [ -r "$version" ]; then set -- "$@" "$version"; else say version-unreadable; fi
		say version-path "$version"
	fi
	[ $# = 0 ] || { say files && head -c 1073741824 /dev/null "$@"; } || fail "cannot read the records in $state"
}

# show_format1: every release, its listing, and which ones are kept.
show_format1() {
	say format1
	for found in "$state"/work.*/journal "$state"/work.*/guard; do [ ! -s "$found" ] || say unfinished; done
	for found in "$vault"/*.json; do
		[ -e "$found" ] || continue
		number=${found##*/} number=${number%.json}
		say release
		IFS= read -r record <"$found" || [ -n "$record" ] || fail "cannot read the records in $state"
		printf '%s' "$record"
		[ -e "$vault/$number.list" ] || continue
		show_file "record-$number" "$vault/$number.list" 1073741824
		[ -d "$vault/$number" ] || continue
		say "kept-$number"
		case $record in *'"edited_as"'*)
			show_version "$vault/$number/${target##*/}" "$version_file" "version-$number"
			show_version "$vault/$number" "$version_file" "version-$number"
			;;
		esac
	done
}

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
	[ "$verdict" != gone ] || return 0
	# An upload leaves no time for signs of life, but it writes files.
	[ -n "$(find "$1" "$state/work.${1##*.}/" "$state"/v2.*/twin.* "$holder"/.homeboy-twin.*/"$name" -mmin -2 | head -n 1)" ] || verdict=gone
} 2>/dev/null

# show_locks: the token of each deploy that is running.
show_locks() {
	for other in "$state"/lock.*; do
		[ -e "$other" ] || continue
		identify
		judge "$other"
		[ "$verdict" != held ] || say running "${other##*.}"
	done
}
