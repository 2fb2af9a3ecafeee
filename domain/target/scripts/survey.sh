# Reading a target's files. Nothing here writes.

lister='' hasher=''

# list ROOT...: set $listed to a listing, in the form that tree.go describes. A
# root that ends in "/." is a whole tree, "." is the tree in $pruned_tree without
# its pruned paths, /dev/null is a divider, and any other stands for itself.
list() {
	listed=$("list_by_${lister:-printf}" "$@" 2>/dev/null) && lister=${lister:-printf} && return
	if [ -n "$listed" ]; then
		listed=$listed$nl$cut!
		return
	fi
	[ -z "$lister" ] || return 0
	lister=tools
	if stat -c %i / >/dev/null 2>&1; then
		describe="stat -c '$cut'\$0' %A %u %g %s %i %Z %Y %n' \"\$@\""
	elif stat -f %Sp / >/dev/null 2>&1; then
		describe="stat -f '$cut'\$0' %Sp %u %g %z %i %c %m %N' \"\$@\""
	else
		describe="for path; do set -- \$(ls -ldn \"\$path\") && printf '$cut%s %s %s %s 0 0 0 0 %s\\n' \"\$0\" \"\$1\" \"\$3\" \"\$4\" \"\$path\"; done"
	fi
	list "$@"
}

# GNU find does it all in one process.
list_by_printf() {
	[ "$1" != . ] || cd "$pruned_tree" || exit
	facts='%M %U %G %s %i %.20C@ %.10T@'
	eval "exec find \"\$@\" -ignore_readdir_race -path /dev/null -printf '${cut}e\\n' \
		-o ! -name . ! -path './*' ! -path '*/./*' -prune -printf '${cut}t $facts %p\\n' -o \\( \
		-name . -printf '${cut}r %p\\n' , -type d ! -writable -printf '${cut}w %P\\n' , -name . \
		-o -path './*' \\( $pruned \\) -prune -printf '${cut}p %P\\n' \
		-o -printf '${cut}s $facts %P\\n' \\( -type l -printf '${cut}l %P\\n$cut> %l\\n' \
		-o -type d ! \\( -readable -executable \\) -prune -printf '${cut}x %P\\n' \\) \\)"
}

list_by_tools() {
	each="for path; do
		[ \$0 = s ] || printf '${cut}p %s\\n' \"\$path\"
		if [ -L \"\$path\" ]; then printf '${cut}l %s\\n$cut> ' \"\$path\"; readlink \"\$path\"
		elif [ -d \"\$path\" ]; then
			[ -w \"\$path\" ] || printf '${cut}w %s\\n' \"\$path\"
			[ -r \"\$path\" ] && [ -x \"\$path\" ] || printf '${cut}x %s\\n' \"\$path\"
		fi
	done; [ \$0 = p ] || $describe"
	for tree; do
		case $tree in
		/dev/null) printf '%se\n' "$cut" ;;
		.) walk . "$pruned_tree" "$pruned" ;;
		*/.) walk "$tree" "$tree" '-path /none' ;;
		*) sh -c "$describe" t "$tree" || : ;;
		esac
	done
}

# walk ROOT FOLDER PRUNED
walk() (
	printf '%sr %s\n' "$cut" "$1"
	[ -w "$2" ] || printf '%sw .\n' "$cut"
	cd "$2" && eval "set -- $3" &&
		find . -name . -o \( "$@" \) -prune -exec sh -c "$each" p {} + -o -exec sh -c "$each" s {} + ||
		printf '%s!\n' "$cut"
)

can_list() { [ -z "$file" ] && is_folder "$1" && [ -r "$1" ] && [ -x "$1" ]; }

# list_from HOLDER ROOT...: list the target, or its twin, and then more roots.
list_from() {
	pruned_tree=$1/$name
	shift
	if can_list "$pruned_tree"; then
		list . /dev/null "$@"
	elif exists "$pruned_tree"; then
		list "$pruned_tree" /dev/null "$@"
	else
		list /dev/null "$@"
	fi
}

# show_live ROOT...: list what is live, and more roots.
show_live() {
	! can_list "$live" || set -- "$live" "$@"
	list_from "$holder" "$@" /dev/null
	say listing "$listed"
}

# choose_hasher SIZE: openssl is the quickest for a large size, but it starts
# slowly and prints some names ambiguously.
choose_hasher() {
	hasher='openssl dgst -sha256 -r'
	[ "$1" = large ] && command -v openssl >/dev/null && return
	for hasher in sha256sum 'shasum -a 256' 'sha256 -r' "$hasher"; do
		command -v "${hasher%% *}" >/dev/null && return
	done
	fail 'the server has no SHA-256 tool (sha256sum, shasum, sha256 or openssl)'
}

# hash_files FOLDER SIZE PATH...: with no paths, all that the folder holds. A
# file that cannot be read is left out.
hash_files() {
	hashed=$1
	choose_hasher "$2"
	shift 2
	say "hashes $hashed"
	cd "$hashed" 2>/dev/null || return 0
	# shellcheck disable=SC2086 # the hasher is a command with its flags
	if [ $# = 0 ]; then find . -type f -exec $hasher {} +; else $hasher "$@"; fi 2>/dev/null
	[ -z "$locked" ] || beat
}
