# Writing to the vault. Its log is the only record: see log.go.

backlog='' reserve_spent='' may_spend=''

# open_vault TOKEN: a new vault gets a token that appears in no other name.
open_vault() {
	find_vault
	if [ -z "$vault" ]; then
		read_sharing
		vault=$state/v2.$1
		mkdir -m "7${group_bits}0" "$vault" || fail "cannot write in $state"
	fi
	case ${vault##*/} in v2.*) ;; *) return 0 ;; esac
	[ ! -e "$vault/log" ] || return 0
	for found in "$vault"/*; do ! exists "$found" || return 0; done
	true >"$vault/log" || fail "cannot write in $state"
	read_sharing
	share "$state_owner" "$vault" "$vault/log"
}

# The reserve holds room for a lock, a few lines of the log and a small change,
# so that the way back stays open on a full disk. Random bytes do not compress.
fill_reserve() {
	[ -s "$vault/reserve" ] || hold_room reserve 65536
}

# refill_reserve: after a rollback on a full disk, less is better than none.
refill_reserve() { fill_reserve || hold_room reserve.small 32768; }

hold_room() {
	head -c "$2" /dev/urandom >"$vault/$1" || printf "%$2s" '' >"$vault/$1" || { rm -f "$vault/$1" && return 1; }
} 2>/dev/null

spend_reserve() {
	{ [ -e "$vault/reserve" ] || [ -e "$vault/reserve.small" ]; } && reserve_spent=yes && rm -f "$vault/reserve" "$vault/reserve.small"
}

# Once the lock is lost, the log is someone else's.
append() { [ -e "$lock" ] && printf '%s\n' "$backlog" 2>/dev/null >>"$vault/log"; }

# note LINE: add to the log. A line that finds no room goes with the next one.
note() {
	backlog=$backlog$nl$1
	append || { [ -n "$may_spend" ] && spend_reserve && append; } || return
	backlog=''
}

must_note() {
	note "$1" && return
	backlog=''
	require_lock
	[ -w "$vault/log" ] || give_up "cannot write the records in $state: Permission denied"
	give_up "cannot write the records in $state: No space left on device, or over a quota"
}

# rewrite_log LINE: replace the log with a shorter one that says the same.
rewrite_log() {
	read_sharing
	{ printf '%s\n' "$1" >"$vault/log.new" && share "$state_owner" "$vault/log.new" && mv -f "$vault/log.new" "$vault/log"; } 2>/dev/null ||
		{ rm -f "$vault/log.new" && return 1; }
}

discard() {
	rm -rf "$@" || { chmod -R u+rwx "$@"; rm -rf "$@"; }
} 2>/dev/null

# retire PATH ASIDE: remove a folder, or else get it out of the way.
retire() {
	discard "$1" && return
	mv "$1" "$2" 2>/dev/null && set -- "$2"
	say set-aside "$1"
}

# keep_found PATH NAME: save a file that belongs to no release, as NAME in a
# folder that is never pruned.
keep_found() {
	kept=$vault/found.$token/$2
	while exists "$kept"; do kept=$kept.again; done
	mkdir -p "${kept%/*}" && mv "$1" "$kept" || return
	say found "$2"
} 2>/dev/null

# give_back FROM TO NAME: move into TO whatever it lacks of FROM. What it has
# differently is saved as found, so that FROM can then be discarded.
give_back() {
	if ! exists "$2"; then
		{ make_folder "${2%/*}" && mv "$1" "${2%/*}/"; } 2>/dev/null || keep_found "$1" "$3"
	elif is_folder "$1" && is_folder "$2"; then
		(
			given=0
			[ -r "$1" ] || given=1
			for child in "$1"/* "$1"/.[!.]* "$1"/..?*; do
				! exists "$child" || give_back "$child" "$2/${child##*/}" "$3/${child##*/}" || given=1
			done
			exit "$given"
		)
	else
		is_same "$1" "$2" || keep_found "$1" "$3"
	fi
}

is_same() {
	# shellcheck disable=SC3013 # every sh has -ef, and POSIX has since 2024
	if [ -L "$1" ]; then
		[ -L "$2" ] && [ "$(readlink "$1")" = "$(readlink "$2")" ]
	else
		[ -f "$1" ] && [ -f "$2" ] && { [ "$1" -ef "$2" ] || cmp -s "$1" "$2"; }
	fi
}

# take_stray FOLDER PATH [return]: take a path out of a twin, to the live tree or
# else to what is found.
take_stray() {
	exists "$1/$2" || return 0
	if [ -n "${3-}" ]; then
		give_back "$1/$2" "$target/$2" "$2" && discard "$1/$2"
	else
		keep_found "$1/$2" "$2"
	fi || say stuck "$1"
}
