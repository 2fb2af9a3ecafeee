# shellcheck shell=sh disable=SC2034,SC2154 # these files are joined into one script and share variables

# Reading a target. Nothing here writes.

# choose_hasher: openssl is the quickest, but it prints some names ambiguously,
# so those go to $escaping_hasher.
choose_hasher() {
	[ -z "$hasher" ] || return 0
	for escaping_hasher in sha256sum 'shasum -a 256' 'sha256 -r' 'openssl dgst -sha256 -r' ''; do
		command -v "${escaping_hasher%% *}" >/dev/null && break
	done
	[ -n "$escaping_hasher" ] || fail 'the server has no SHA-256 tool (sha256sum, shasum, sha256 or openssl)'
	hasher=$escaping_hasher
	! command -v openssl >/dev/null || hasher='openssl dgst -sha256 -r'
}

# enter HOLDER: go to where paths in listings start, and set $scope to what
# they cover. Fails if there is nothing to list.
enter() {
	if [ -n "$file" ]; then
		scope=./$file
		exists "$1/$name" && cd "$1" || return
	else
		scope=.
		[ -d "$1/$name" ] && cd "$1/$name" || return
	fi
}

# spare_and WORD...: become a find that lists the owned and volatile paths
# without entering them, and goes on with these words.
spare_and() {
	eval "exec find \"\$scope\" \\( $owned \\) -prune -exec printf '//p%s\\0' {} + \
		-o \\( $volatile \\) -prune -exec printf '//v%s\\0' {} + \"\$@\""
}

# list HOLDER [ACTION]: print a listing, in the form that listing.go describes.
# ACTION, as words for find, is for folders that are closed to their owner.
list() (
	exists "$1/$name" || exit 0
	enter "$1" || exit
	closed=${2:+! -perm -700 $2 -o}
	# shellcheck disable=SC2016 # the inner shell expands these
	links='for link; do printf "//l%s\0" "$link"; readlink "$link"; printf "\0"; done'
	# BusyBox never runs an "-exec +" that stands in brackets, so the first test
	# ends in one that fails, and the file goes on to be hashed.
	# shellcheck disable=SC2086 # the hashers are commands with their flags
	spare_and \
		-o -type f \( -perm -100 -o -perm -010 -o -perm -001 \) -exec printf '//x%s\0' {} + -type d \
		-o -type f -path "*[\\\\$nl]*" -exec $escaping_hasher {} + \
		-o -type f -exec $hasher {} + \
		-o -type d \( $closed -type d \) -exec printf '//d%s\0' {} + \
		-o -type l -exec sh -c "$links" sh {} + \
		-o -exec printf '//o%s\0' {} +
)

# show_file SECTION PATH [LIMIT]: the section is left out if there is no such file.
show_file() {
	[ -f "$2" ] || return 0
	say "$1"
	head -c "${3:-4194304}" "$2" || say "$1-unreadable"
}

# show_target: its type, mode and owner, and under a lock what is mounted where.
show_target() {
	if exists "$live"; then
		say stat
		ls -ldn "$live"
		if [ -n "$locked" ] && [ -z "$file" ] && cd -P "$live" 2>/dev/null; then
			say real-path
			printf '%s' "$PWD"
			cd "$login" || :
			show_file mounts /proc/self/mounts
		fi
	elif [ -d "$holder" ]; then
		say holder-stat
		ls -ldnL "$holder"
	fi
}

# show_access: say so if a closed folder hides whether the target exists.
show_access() {
	above=$live
	until exists "$above" || [ -z "$above" ]; do above=${above%/*}; done
	if [ -d "$above" ] && [ ! -x "$above" ]; then
		say closed
		printf '%s' "$above"
	fi
}

check_base() { [ -d "$1" ] || say no-base; }

# show_live: a listing of what is live.
show_live() {
	choose_hasher
	say live
	list "$holder" || say live-incomplete
}

# find_vault: the vault holds records and kept releases. Its name is the format
# version and a random token, so that no URL inside it can be guessed.
find_vault() {
	vault=
	for found in "$state"/v[0-9]*.*; do
		case ${found##*/} in
		v1.*) vault=$found ;;
		*) [ ! -e "$found" ] || fail "$state was written by a later Homeboy; upgrade this one" ;;
		esac
	done
	[ -n "$vault" ] || [ ! -d "$state" ] || [ -r "$state" ] || fail "cannot read $state"
}

# show_records: every release, which ones are kept, and the listing of each
# that is not, since those are the live ones.
show_records() {
	find_vault
	[ -n "$vault" ] || return 0
	set -- "$vault"/*.json
	if [ -e "$1" ]; then
		say releases
		cat "$@" || fail "cannot read the records in $state"
	fi
	for found in "$vault"/*.list; do
		[ -e "$found" ] || continue
		number=${found##*/} number=${number%.list}
		if [ -d "$vault/$number" ]; then
			say "kept-$number"
		else
			show_record "$number"
		fi
	done
}

show_record() {
	say "record-$1"
	cat "$vault/$1.list" || fail "cannot read the record of release $1"
}
