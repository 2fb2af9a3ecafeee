# shellcheck shell=sh
# Runs ahead of every other script. Paths are absolute, so none reads as an option.
unset CDPATH GREP_OPTIONS POSIXLY_CORRECT

# Exits with the status $2, by default 1, because of $1.
fail() {
	printf '%s\n' "$1" >&2
	exit "${2:-1}"
}

# ls words the reason, which may be a closed folder rather than a missing file.
need_path() { [ -e "$1" ] || ls -dL "$1" >/dev/null || exit 1; }

need_file() {
	need_path "$1"
	[ ! -d "$1" ] || fail 'it is a folder'
	[ -f "$1" ] || fail 'it is not a regular file'
}

need_readable() {
	need_file "$1"
	[ -r "$1" ] || fail 'permission denied'
}

# The same characters match whatever the login's locale is.
in_utf8() { env LC_ALL=C.UTF-8 "$@"; }

# BusyBox compiles a pattern only once it has a line to match.
need_pattern() {
	echo | in_utf8 grep -e "$1" >/dev/null
	[ $? -le 1 ] || exit 64
}

# Prints a fact of the file $3: by the format $1 of GNU and BusyBox, or $2 of BSD.
fact() { stat -c "$1" "$3" 2>/dev/null || stat -f "$2" "$3" 2>/dev/null; }

# Sets linked to the path that the link $1 names. The dot keeps final newlines.
follow_link() {
	linked=$(readlink -n "$1" && echo .) || exit 1
	linked=${linked%.}
	case $linked in /*) ;; *) linked=${1%/*}/$linked ;; esac
}
