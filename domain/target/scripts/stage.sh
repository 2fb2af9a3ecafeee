# Staging. The stage is a twin of the target, $slot/$name, on the same filesystem.
# The client has compared it with the new release, and sends lists of paths.

# give_up MESSAGE: end with the status that conversation.go knows as stagingFailed.
give_up() { fail "$1" 73; }

# For GNU tar, which would read escapes in names and complain of times. Others ignore it.
plain='--no-unquote --warning=no-timestamp'

# check_filesystem: a link fails wherever a rename would.
check_filesystem() {
	{ ln "$lock" "$holder/.homeboy-link.$token" && rm "$holder/.homeboy-link.$token"; } 2>/dev/null || say elsewhere
}

# try_owner OWNER: the lock's own listing then tells the numbers behind the names.
try_owner() {
	problem=$(exec chown -- "$1" "$lock" 2>&1) && return
	case $1 in *:?*) chgrp -- "${1#*:}" "$lock" 2>/dev/null && say group-given ;; esac
	case $problem in *invalid* | *unknown*) problem='the server has no such user or group' ;; esac
	say owner-refused "${problem##*: }"
}

# survey [twins]: list what is live, the server's clock, and perhaps each twin.
survey() {
	require_lock
	beat
	if [ -n "${1-}" ]; then
		set --
		for found in "$vault"/*/"$name" "$holder"/.homeboy-twin.*/"$name"; do
			case ${found#"$vault"/} in found.* | aside.*) continue ;; esac
			! exists "$found" || set -- "$@" "$found"
			! can_list "$found" || set -- "$@" "$found/."
			[ -w "${found%/*}" ] || say locked-slot "${found%/*}"
		done
	fi
	[ ! -e "$vault/switched" ] || set -- "$@" "$vault/switched"
	[ -w "$holder" ] || say locked-holder
	show_live "$@" "$holder/" "$lock"
	seen=$listed
}

# hash_recent: the client is going to ask for these, so this saves a round trip.
hash_recent() {
	[ -z "$file" ] && [ -r "$vault/switched" ] || return 0
	set --
	while IFS= read -r found; do [ ! -f "$live/$found" ] || set -- "$@" "./$found"; done <"$vault/switched"
	[ $# = 0 ] || hash_files "$live" small "$@"
}

# show_twin SLOT
show_twin() {
	set -- "$1/$name"
	if can_list "$1"; then list "$1" "$1/." /dev/null; elif exists "$1"; then list "$1" /dev/null; else list /dev/null; fi
	say listing "$listed"
}

# find_acls PATH...
find_acls() {
	cd "$target" 2>/dev/null || return 0
	[ -z "$(exec getfacl -s -n -- "$@" 2>/dev/null)" ] || say has-acls
}

# unstage: the client redefines this, to remove what it has put in the stage.
unstage() { :; }

aim_slot() { slot=$1; }

# use_slot SLOT: work in that twin, which is made if it is not there.
use_slot() {
	require_lock
	slot=$1 root=$1
	[ -n "$file" ] || root=$slot/$name
	if [ ! -d "$slot" ]; then
		read_sharing
		mkdir -m "7${group_bits}0" "$slot" || give_up "cannot make $slot"
		share "$state_owner" "$slot"
	fi
	{ [ -d "$root" ] || mkdir "$root"; } && cd "$root" || give_up 'cannot make the stage'
}

# pack NAME FOLDER PATH...: save files that a kept release needs.
pack() {
	archive=$vault/$1
	cd "$2" && shift 2 && TAR_OPTIONS=$plain tar -cf "$archive" "$@" && beat && return
	rm -f "$archive"
	return 1
}

remove() { discard "$@" || rm -rf "$@" || give_up 'cannot remove old files from the stage'; }

make_folders() { mkdir -p "$@" || give_up 'cannot make folders in the stage'; }

# copy_from FOLDER PATH...: copies, not links, so that an edit of a live file
# cannot reach into a kept release. A file that is missing fails its hash.
copy_from() {
	copied=$1
	shift
	(cd "$copied" && TAR_OPTIONS=$plain exec tar -cf - "$@") | TAR_OPTIONS=$plain tar -xpf - ||
		give_up "cannot copy from $copied to the stage"
	beat
}

# unpack NAME [FOLDER]: unpack all of a pack.
unpack() {
	{ [ $# = 1 ] || mkdir -p "$2"; } && TAR_OPTIONS=$plain tar -xpf "$vault/$1" -C "${2:-.}" || give_up "cannot unpack the kept files in $1"
	beat
}

# receive SIZE TOOL: unpack an upload. The client sends nothing more until it has
# the answer, because some versions of head read ahead.
receive() {
	head -c "$1" <&3 | "$2" -dc | tar -xpmf - || give_up 'cannot unpack the upload'
}

# copy_acls PATH...: give these the access lists that they have in the live tree.
# Without its ./ a name would lose any spaces at its start.
copy_acls() {
	(cd "$target" && exec getfacl -n -- "$@" 2>/dev/null) |
		sed -e '/^# owner: /d' -e '/^# group: /d' -e 's,^# file: ,&./,' | setfacl --restore=- ||
		give_up 'cannot copy the access lists (ACLs) of the live files'
}

# give OWNER ARGUMENT...: chown, which root may not be allowed either.
give() {
	given=$1
	shift
	problem=$(exec chown -h "$@" 2>&1) || say not-given "$given: ${problem##*: }"
}

# set_mode MODE PATH...
set_mode() { chmod -- "$@" || give_up 'cannot set modes'; }

# freshen TIME PATH...: caches go by the time of a file, so a changed one must be
# newer than the one that it replaces. TIME is empty for now.
freshen() {
	freshened=$1
	shift
	{ [ -n "$freshened" ] && TZ=UTC0 touch -c -t "$freshened" "$@"; } 2>/dev/null || touch -c "$@" 2>/dev/null || :
}
