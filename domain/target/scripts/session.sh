# shellcheck shell=sh disable=SC2034,SC2154 # these files are joined into one script and share variables

# The conversation. Each request is one line of calls to the functions in these
# files. Its answer is a list of named sections, closed by "end". Requests and
# uploads arrive on descriptor 3, so that no tool can swallow them.

nl='
'

say() { printf '\n%s %s\n' "$mark" "$1"; }
warn() { say warning; printf '%s' "$1"; }
fail() { say failed; printf '%s' "$1"; exit "${2:-1}"; }
exists() { [ -e "$1" ] || [ -L "$1" ]; }

# greet MARK: MARK opens each section, and is too random for any file to hold.
greet() {
	mark=$1 login=$PWD
	exec 3<&0 </dev/null
}

serve() {
	while IFS= read -r request <&3; do eval "$request"; done
}

# aim PARENT BASE STATE FILE OWNED VOLATILE SELECTIVE: choose the target
# PARENT/BASE, or the one FILE in it. OWNED and VOLATILE are tests for find, as
# shell words. SELECTIVE is empty if the user has named no such paths.
aim() {
	parent=$1 base=$2 state=$3 owned=$5 volatile=$6 selective=$7
	narrow_to "$4"
}

# narrow_to FILE: what gets replaced is $live, which is $name in $holder.
narrow_to() {
	file=$1 holder=$parent name=$base
	[ -z "$file" ] || holder=$parent/$base name=$file
	live=$holder/$name
}

# each FUNCTION: call it for each path on standard input. A path ends in "//"
# and a newline, since a name may hold a newline but never two slashes.
each() {
	each_path='' each_status=0
	while IFS= read -r each_line; do
		case $each_line in
		*//)
			"$1" "$each_path${each_line%//}" </dev/null || each_status=1
			each_path=
			;;
		*) each_path=$each_path$each_line$nl ;;
		esac
	done
	return "$each_status"
}
