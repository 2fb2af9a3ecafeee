# shellcheck shell=sh

# The git strategy. Each function runs in the clone.
export GIT_TERMINAL_PROMPT=0

# fetch REMOTE: prints the commit and the branch, if any, that are checked out.
fetch() {
	# Without this, git would update a repository that merely holds the target.
	[ -e .git ] || { echo 'it is not the top of a git clone' >&2; exit 1; }
	git fetch --quiet --tags -- "$1" >&2 && git rev-parse HEAD || exit
	git symbolic-ref --quiet --short HEAD || :
}

# resolve REF [LOCAL]: prints the commit of a ref, and a second line if its
# history lacks the commit LOCAL.
resolve() {
	git rev-parse --quiet --verify "$1^{commit}" || { echo "there is no $1 after the fetch" >&2; exit 1; }
	[ -z "$2" ] || git merge-base --is-ancestor "$2" "$1" 2>/dev/null || echo lacks
}

# version_file COMMIT PATH: prints the longest tail of the path that the commit has.
version_file() {
	name=$2
	until git cat-file -e "$1:$name" 2>/dev/null; do
		[ "$name" != "${name#*/}" ] || return 0
		name=${name#*/}
	done
	git cat-file -p "$1:$name"
}

# files COMMIT: prints a path a line, with the awkward ones quoted as in C.
files() { git -c core.quotePath=true ls-tree -r --name-only "$1"; }

# page SKIP SIZE FUNCTION...: prints a part of what a function prints.
page() {
	skip=$1 size=$2
	shift 2
	text=$("$@") || exit
	[ -z "$text" ] || printf '%s\n' "$text" | tail -c "+$((skip + 1))" | head -c "$size"
}

# Left to itself, git overwrites an ignored file, such as .env, without a word.
checkout() { git checkout --quiet --no-overwrite-ignore "$@" -- >&2; }

# update REMOTE BRANCH TAG: prints the tag or commit that is then checked out.
update() {
	if [ -n "$3" ]; then
		checkout --detach "refs/tags/$3" && printf '%s\n' "$3"
		return
	fi
	latest=refs/remotes/$1/$2
	git check-ref-format --branch "$2" >/dev/null || return
	if git show-ref --quiet --verify "refs/heads/$2" && ! git merge-base --is-ancestor "refs/heads/$2" "$latest"; then
		echo "the branch $2 has commits that $1 lacks" >&2
		return 1
	fi
	# One step, so that the clone never rests on the branch's old tip.
	checkout -B "$2" "$latest" && git rev-parse --short HEAD
}

# restore COMMIT [BRANCH]: prints where files were set aside, if any were.
restore() {
	set_aside "$1"
	if [ -n "$2" ]; then
		checkout -B "$2" "$1"
	else
		checkout --detach "$1"
	fi
}

# set_aside COMMIT: moves away the untracked files that have appeared where the
# commit has its own, so that they are neither lost nor in the way. The checkout
# refuses whatever this misses.
set_aside() {
	aside=$(git rev-parse --absolute-git-dir)/homeboy-aside/$(date +%Y%m%d-%H%M%S)-$$
	# Given no path, ls-files would list every file. .git/none matches nothing.
	# shellcheck disable=SC2016 # The inner shell expands these.
	git diff -z --name-only --no-renames --ignore-submodules --diff-filter=A HEAD "$1" -- |
		xargs -0 git --literal-pathspecs ls-files -z --others -- .git/none |
		xargs -0 sh -c 'for file; do mkdir -p "$0/$(dirname "./$file")" && mv "./$file" "$0/$file"; done' "$aside" >&2
	[ ! -d "$aside" ] || printf '%s\n' "$aside"
}
