# shellcheck shell=sh
# Not faults here: "A && B || C" as "unless both", and functions that only the client calls.
# shellcheck disable=SC2015,SC2317

# The conversation. Each request is one line of calls to the functions in these
# files, which are joined into one program. Its answer is a list of named
# sections, closed by "end". Requests and uploads arrive on descriptor 3, so that
# no tool can swallow them.

nl='
'

say() { printf '\n%s %s\n%s' "$mark" "$1" "${2-}"; }
warn() { say warning "$1"; }
fail() { say failed "$1"; exit "${2:-1}"; }
exists() { [ -e "$1" ] || [ -L "$1" ]; }
is_folder() { [ -d "$1" ] && [ ! -L "$1" ]; }

# greet MARK CUT: MARK opens each section, and CUT each request and each line of
# a listing. Both are too random for any file to hold.
greet() {
	mark=$1 cut=$2 login=$PWD login_locale=${LC_ALL-} locked=''
	export LC_ALL=C
	exec 3<&0 </dev/null
}

# Lines without the cut are what an upload has left unread.
serve() {
	while IFS= read -r request <&3; do
		case $request in ": $cut;"*) eval "$request" ;; esac
	done
}

# long SIZE: carry out a request that is too long to read a byte at a time.
long() {
	request=$(head -c "$1" <&3 | gzip -dc) || fail 'a request was cut short'
	eval "$request"
}

# aim PARENT FOLDER STATE FILE PRUNED: choose the target PARENT/FOLDER, or the one
# FILE in it. What gets replaced is $live, which is $name in $holder. PRUNED is a
# test for find, as shell words, that picks paths not worth entering.
aim() {
	target=$1/$2 state=$3 file=$4 pruned=$5 holder=$1 name=$2
	[ -z "$file" ] || holder=$target name=$file
	live=$holder/$name
}

# show_file SECTION PATH [LIMIT]: the section is left out if there is no such file.
show_file() {
	[ -f "$2" ] || return 0
	say "$1"
	head -c "${3:-4194304}" "$2" || say "$1-unreadable"
}

# find_version FOLDER PATH: set $version. A build may ship a folder of the
# checkout, so dist/shop.php is also looked for as shop.php.
find_version() {
	version=$2
	until [ -f "$1/$version" ]; do
		case $version in */*) version=${version#*/} ;; *) return 1 ;; esac
	done
	version=$1/$version
}

show_version() { ! find_version "$1" "$2" || show_file "${3:-version}" "$version"; }

# show_access BASE: whether the site's folder, the target and its parent exist,
# or a closed folder hides that.
show_access() {
	[ -d "$1" ] || say no-base
	! exists "$live" || say exists
	above=$live
	until exists "$above" || [ -z "$above" ]; do above=${above%/*}; done
	[ ! -d "$above" ] || [ -x "$above" ] || say closed "$above"
	[ ! -d "$holder/" ] || return 0
	absent=${live#"$above"/}
	say no-parent "$above/${absent%%/*}"
	for found in "$above"/*; do [ ! -d "$found" ] || say sibling "${found##*/}"; done
}
