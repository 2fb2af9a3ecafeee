# shellcheck shell=sh disable=SC2034,SC2154 # these files are joined into one script and share variables

# Carrying the paths that the server owns across a switch. Before it, the new
# tree borrows them as hard links, so that they are never missing. After it,
# the originals trade places with the loan, and whatever was written into the
# loan in between joins them.

# each_owned FUNCTION: a search that was killed must not pass for one that found
# nothing. It is kept quiet, since a complaint to a lost client would kill it.
# It enters volatile folders, since a preserved path may lie in one.
each_owned() {
	owned_paths=$(eval "find . \\( $owned \\) -prune -exec printf '%s//\\n' {} +" 2>/dev/null) ||
		[ $? = 1 ] || return
	printf '%s\n' "$owned_paths" | each "$1"
}

# lend: give the new tree each owned path of the live one.
lend() (
	cd "$live" && each_owned lend_one
)

lend_one() {
	if [ -d "$1" ] && [ ! -L "$1" ] && [ ! -w "$1" ]; then
		echo "no permission to move $live/${1#./}" >&2
		return 1
	fi
	discard "$new/$1" && make_folder "$new/${1%/*}" || return
	cp -al "$1" "$new/$1" 2>/dev/null && return
	# Files of another user may refuse links, and files may vanish meanwhile.
	cp -pRn "$1" "$new/${1%/*}/" 2>/dev/null || :
}

# reclaim: move each owned path of the old tree into the live one.
reclaim() (
	cd "$old" && return_loan && each_owned reclaim_one
)

# return_loan: a loan that was set aside keeps its path under $work/loan, so that
# a recovery knows where the writes in it belong.
return_loan() { [ ! -d "$work/loan" ] || merge "$work/loan" "$live"; }

reclaim_one() {
	if [ -L "$1" ] || [ ! -d "$1" ] || [ -L "$live/$1" ] || [ ! -d "$live/$1" ]; then
		keep_newer "$1" "$live/$1"
	elif exchange "$1" "$live/$1"; then
		merge "$1" "$live/$1"
	else
		return_loan && mkdir -p "$work/loan/${1%/*}" && mv "$live/$1" "$work/loan/${1%/*}/" || return
		mv "$1" "$live/${1%/*}/" || merge "$1" "$live/$1"
		return_loan
	fi
}

# keep_newer FROM TO: leave at TO whichever was written last.
keep_newer() {
	# shellcheck disable=SC3013 # every sh has -nt, and POSIX has since 2024
	if ! exists "$2"; then
		make_folder "${2%/*}" && mv "$1" "$2"
	elif [ -d "$1" ] && [ ! -L "$1" ]; then
		: # a folder whose place a file has taken stays in the kept release
	elif [ "$1" -nt "$2" ] && [ ! -d "$2" ]; then
		mv -f "$1" "$2"
	else
		rm -f "$1"
	fi
}

# merge FROM TO: empty one folder into another. Folders go by rmdir, which
# refuses while a late write is in one, and then there is another round.
merge() {
	merged=$2
	for round in 1 2 3; do
		(
			cd "$1" || exit
			find . -type d -newer "$work/journal" -exec printf '%s//\n' {} + | each merge_folder
			find . -type f -links +1 -exec rm -f {} +
			find . ! -type d -exec printf '%s//\n' {} + | each merge_file
		) || return
		find "$1" -depth -type d -exec rmdir {} + 2>/dev/null && return
	done
	return 1
}

merge_folder() { make_folder "$merged/$1"; }
merge_file() { keep_newer "$1" "$merged/$1"; }
