# shellcheck shell=sh
# Unpacks an archive of "copy" and then "whole", and moves the first into place.
# Arguments: gzip or plain, the absolute target, and a name for the stage.
# If $uid and $gid are set, new files go to them, and if empty to the owner of their folder.
packing=$1 target=$2

fail() {
	printf '%s\n' "$1" >&2
	exit 1
}

is_folder() { [ -d "$1" ] && [ ! -L "$1" ]; }

is_file() { [ -f "$1" ] && [ ! -L "$1" ]; }

is_there() { [ -e "$1" ] || [ -L "$1" ]; }

# check FROM TO fails on a clash before anything moves. No link is followed,
# since an earlier copy may have made it.
check() {
	if ! is_folder "$1"; then
		! is_folder "$2" || fail "$2 is a folder, where the source has a file or a link: move it, or use --exclude"
	elif is_folder "$2"; then
		for item in "$1"/* "$1"/.[!.]* "$1"/..?*; do
			if [ -d "$item" ] || [ -d "$2${item#"$1"}" ]; then
				! is_there "$item" || check "$item" "$2${item#"$1"}"
			fi
		done
	elif is_there "$2"; then
		fail "$2 is a file or a link, where the source has a folder: move it, or use --exclude"
	fi
}

# facts FILE... prints MODE:USER:GROUP for each, with the stat of GNU and BusyBox, or of BSD.
facts() { stat -c %a:%u:%g "$@" 2>/dev/null || stat -f %Mp%Lp:%u:%g "$@" 2>/dev/null; }

# give MODE:USER:GROUP FILE... sets the owner first, since that clears the set-id
# bits. Only root may give a file away, and those bits do not pass to another owner.
give() {
	mode=${1%%:*} owner=${1#*:}
	shift
	if ! chown "$owner" "$@" 2>/dev/null; then
		chgrp "${owner#*:}" "$@" 2>/dev/null
		mode=$(printf %o $((0$mode & 0777)))
	fi
	chmod "$mode" "$@" || exit
}

# inherit_batch TO NAME... gives files here the facts of their namesakes in TO.
# Neighbours mostly agree, and then share one chown and one chmod.
inherit_batch() {
	all=$(cd "$1/" && shift && facts "$@") || fail "cannot read the modes of the files in $1 with stat"
	shift
	last='' names='' index=0
	for fact in $all end; do
		if [ "$fact" != "$last" ]; then
			[ -z "$names" ] || eval "give \"\$last\" $names"
			last=$fact names=''
		fi
		names="$names \"\${$((index += 1))}\""
	done
}

# inherit FROM TO gives each file under FROM the mode and owner of the one that it is to replace.
inherit() {
	for item in "$1"/*/ "$1"/.[!.]*/ "$1"/..?*/; do
		item=${item%/}
		if is_folder "$item" && [ -d "$2${item#"$1"}" ]; then
			inherit "$item" "$2${item#"$1"}"
		fi
	done
	cd "$1" || exit
	into=$2
	set --
	for item in ./* ./.[!.]* ./..?*; do
		if is_file "$into/$item" && is_file "$item"; then
			set -- "$@" "$item"
		fi
		if [ $# -ge 100 ]; then
			inherit_batch "$into" "$@"
			set --
		fi
	done
	[ $# -eq 0 ] || inherit_batch "$into" "$@"
}

# merge FROM TO empties one folder into another, with one mv for many names.
merge() {
	for item in "$1"/*/ "$1"/.[!.]*/ "$1"/..?*/; do
		item=${item%/}
		if is_folder "$item" && [ -d "$2${item#"$1"}" ]; then
			merge "$item" "$2${item#"$1"}"
		fi
	done
	cd "$1" || exit
	into=$2
	set --
	for item in ./* ./.[!.]* ./..?*; do
		if is_folder "$item"; then
			[ ! -d "$into/$item" ] || continue
		elif ! is_there "$item"; then
			continue
		fi
		set -- "$@" "$item"
		if [ $# -ge 100 ]; then
			mv -f "$@" "$into/" || exit
			set --
		fi
	done
	[ $# -eq 0 ] || mv -f "$@" "$into/" || exit
}

# make_parents FOLDER makes what is missing of a path, for the same owner as the copy.
make_parents() {
	[ ! -d "$1/" ] || return 0
	make_parents "${1%/*}" && mkdir -p "$1" && { [ -z "$heir" ] || chown -h "$heir" "$1"; }
}

# The stage is on the target's filesystem, so that a rename reaches the target.
home=$target
is_folder "$home" || home=${home%/*}
until [ -d "$home/" ]; do home=${home%/*}; done
stage=$home/$3
trap 'trap "" HUP INT PIPE TERM; cd /; rm -rf "$stage"' EXIT
trap 'exit 1' HUP INT PIPE TERM
mkdir -m 700 "$stage" && cd "$stage" || exit

# Some releases of BusyBox would drop links that lead upwards.
export EXTRACT_UNSAFE_SYMLINKS=1
# GNU tar would move 10 kB at a time.
case $(tar --version 2>&1) in
*'GNU tar'*) set -- -B -b 128 ;;
*) set -- ;;
esac
if [ "$packing" = gzip ]; then
	gzip -dc | tar -xpof - "$@"
else
	tar -xpof - "$@"
fi || exit
[ -f whole ] || fail 'the copy was cut short'

trap '' HUP INT PIPE TERM
check "$stage/copy" "$target"
heir=''
if [ -n "${uid+set}" ]; then
	heir=$uid:${gid-}
	[ -n "$uid" ] || { heir=$(facts "$home/") && heir=${heir#*:}; }
	chown -hR "$heir" copy || fail "cannot give the files to the site's owner: set the project's run_as to a user who may own them"
fi
if is_folder "$target"; then
	inherit "$stage/copy" "$target"
	merge "$stage/copy" "$target"
	exit
fi
if is_file "$target" && is_file copy; then
	fact=$(facts "$target") || fail "cannot read the mode of $target with stat"
	give "$fact" copy
fi
# Under its own name it replaces a link to a folder, which mv would otherwise enter.
mkdir named && mv copy "named/${target##*/}" && make_parents "${target%/*}" && mv -f "named/${target##*/}" "${target%/*}/"
