# shellcheck shell=bash
# What every script starts with: the component's folder as the working folder,
# a scratch folder, and ways to stop. Written for bash 3.2, which macOS has.
set -eo pipefail

say() { printf '%s\n' "$*" >&2; }

fail() {
	say "$*"
	exit 1
}

# refuse MESSAGE: for a request that cannot be honoured.
refuse() {
	say "$*"
	exit 2
}

# need PROGRAM ADVICE
need() {
	command -v "$1" >/dev/null || fail "$1 is not installed, or not on PATH. $2"
}

# run_awk PROGRAM_FILE [FILE|NAME=VALUE]...: with the functions of text.awk, and on bytes.
run_awk() { LC_ALL=C awk -f "$SCRIPTS/shared/text.awk" -f "$SCRIPTS/$1" "${@:2}"; }

# hide_from_git FOLDER keeps what a build makes from dirtying the tree, which would stop the next deploy.
hide_from_git() {
	mkdir -p "$1"
	[ -e "$1/.gitignore" ] || echo '*' >"$1/.gitignore"
}

# package_script NAME prints that script of package.json, if it has one.
package_script() {
	node -e 'try { console.log(require("./package.json").scripts?.[process.argv[1]] ?? "") }
		catch (error) { console.error(error.message); process.exit(1) }' "$1" || fail "Mend $ROOT/package.json, then try again."
}

should_run_step() { true; }
if [ -n "$HOMEBOY_RUNTIME_RUNNER_STEPS" ]; then
	# shellcheck source=/dev/null
	. "$HOMEBOY_RUNTIME_RUNNER_STEPS"
fi

SCRIPTS=$(cd "$(dirname "$0")" && pwd)
case $HOMEBOY_ANNOTATIONS_DIR in
'' | /*) ;;
*) export HOMEBOY_ANNOTATIONS_DIR=$PWD/$HOMEBOY_ANNOTATIONS_DIR ;;
esac
cd "${HOMEBOY_COMPONENT_PATH:?is not set. Run this script through homeboy.}"

# Tools report paths under either name of a folder that is reached by a link.
ROOT=$PWD REAL_ROOT=$(pwd -P) SCRATCH=$(mktemp -d)
export ROOT REAL_ROOT SCRATCH
trap 'rm -rf "$SCRATCH"' EXIT
