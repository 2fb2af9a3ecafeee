# shellcheck shell=sh
# Unpacks an archive of "copy" and then "whole", and moves the first into place.
# Arguments: gzip or plain, the absolute target, and a name for the stage.
packing=$1 target=$2

fail() {
	printf '%s\n' "$1" >&2
	exit 1
}

is_folder() { [ -d "$1" ] && [ ! -L "$1" ]; }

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
if is_folder "$target"; then
	merge "$stage/copy" "$target"
	exit
fi
if [ -f "$target" ] && [ ! -L "$target" ]; then
	# A push as root must not take a file from the web server. Others may not give one away.
	chown "$(stat -c %u:%g "$target" 2>/dev/null)" copy 2>/dev/null
fi
# Under its own name it replaces a link to a folder, which mv would otherwise enter.
mkdir named && mv copy "named/${target##*/}" && mkdir -p "${target%/*}/" && mv -f "named/${target##*/}" "${target%/*}/"
