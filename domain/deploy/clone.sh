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

# update REMOTE BRANCH TAG: prints the tag or commit that is then checked out.
update() {
	if [ -n "$3" ]; then
		git checkout --quiet --detach "refs/tags/$3" -- >&2 && printf '%s\n' "$3"
		return
	fi
	latest=refs/remotes/$1/$2
	git check-ref-format --branch "$2" >/dev/null || return
	if git show-ref --quiet --verify "refs/heads/$2" && ! git merge-base --is-ancestor "refs/heads/$2" "$latest"; then
		echo "the branch $2 has commits that $1 lacks, or $1 has no such branch" >&2
		return 1
	fi
	# One step, so that the clone never rests on the branch's old tip.
	git checkout --quiet -B "$2" "$latest" -- >&2 && git rev-parse --short HEAD
}

# restore COMMIT [BRANCH]
restore() {
	if [ -n "$2" ]; then
		git checkout --quiet -B "$2" "$1" --
	else
		git checkout --quiet --detach "$1" --
	fi
}
