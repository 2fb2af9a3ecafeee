# shellcheck shell=sh
# Replaces the file $1 with the input, which ends with the seal $2: a lost link
# looks like the end of input, and only the seal tells the two apart.
# $3 is "true" if the content may be empty. If $4 is given, the content is that
# many bytes, and is followed by what the file must still hold.
target=$1 seal=$2 may_be_empty=$3 length=$4 stage='' in_place='' linked=''

resolve_target() {
	hops=0
	while [ -L "$target" ]; do
		[ $((hops += 1)) -le 40 ] || fail 'too many levels of symbolic links'
		follow_link "$target"
		target=$linked
	done
	folder=${target%/*}/
	[ -d "$folder" ] || fail "there is no folder $folder"
	[ ! -e "$target" ] || need_file "$target"
}

shorten() { dd if=/dev/null of="$stage" bs=1 seek="$1" 2>/dev/null || fail 'cannot shorten the upload'; }

receive() {
	if [ -f "$target" ] && [ ! -w "$folder" ]; then
		in_place=true
		stage=$(mktemp "${TMPDIR:-/tmp}/.homeboy-write.XXXXXX") || exit 1
	else
		stage=$(mktemp "$folder.homeboy-write.XXXXXX") || exit 1
	fi
	cat >"$stage" || exit 1
	[ "$(tail -c "${#seal}" "$stage")" = "$seal" ] || fail 'the upload was cut off'
	size=$(($(wc -c <"$stage") - ${#seal}))
	[ "$size" -gt 0 ] || [ "$may_be_empty" = true ] || exit 65
	shorten "$size"
}

# Writers take turns, so that none slips in between another's check and rename.
# The lock ends with the script. Some hosts and file systems have none to give.
take_turn() {
	[ -r "$folder" ] && command -v flock >/dev/null || return 0
	exec 9<"$folder"
	tries=0
	until flock -n 9 2>/dev/null; do
		[ $? -eq 1 ] && [ $((tries += 1)) -le 100 ] || return 0
		sleep 0.05
	done
}

check_unchanged() {
	tail -c "+$((length + 1))" "$stage" | cmp -s - "$target" || exit 66
	shorten "$length"
}

# The owner goes first, since chown clears the set-id bits.
copy_attributes() {
	owner=$(fact %u:%g %u:%g "$target") || fail 'cannot read its owner'
	mode=$(fact %a %Mp%Lp "$target") || fail 'cannot read its mode'
	[ "$(fact %u:%g %u:%g "$stage")" = "$owner" ] || chown "$owner" "$stage" 2>/dev/null || return 1
	# Access lists and extended attributes, where cp can copy them.
	cp --attributes-only --preserve=mode,xattr "$target" "$stage" 2>/dev/null
	chmod "$mode" "$stage" || exit 1
}

# For a file that this user may write, but not replace with one of the same owner.
overwrite() {
	[ -w "$target" ] || fail 'permission denied'
	trap '' HUP INT TERM PIPE
	if ! cat "$stage" >"$target"; then
		trap - EXIT
		fail "the file may be incomplete, and its new content is kept in $stage"
	fi
	printf ' in-place'
}

trap 'rm -f "$stage"' EXIT
trap 'exit 1' HUP INT TERM PIPE
resolve_target
receive
take_turn
[ -z "$length" ] || check_unchanged
printf %s "${length:-$size}"
if [ ! -e "$target" ]; then
	chmod "$(printf %o $((0666 & ~$(umask))))" "$stage" || exit 1
elif [ -n "$in_place" ] || ! copy_attributes; then
	overwrite
	exit
fi
# Flushes this one file, where dd can, so that a crash leaves no empty one.
dd if=/dev/null of="$stage" conv=notrunc,fsync 2>/dev/null
mv -f "$stage" "$target"
