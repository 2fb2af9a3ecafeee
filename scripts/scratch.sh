# shellcheck shell=sh
# Sourced by scripts that run Homeboy in a scratch folder, which is $scratch and
# is removed at exit. They see none of the user's config, secrets or git settings.

scratch=$(mktemp -d "${TMPDIR:-/tmp}/homeboy.XXXXXX")
trap 'rm -rf "$scratch"' EXIT
trap 'exit 130' INT TERM

use_scratch_home() {
	for name in $(env | sed -nE 's/^((HOMEBOY|GIT|XDG)_[A-Za-z0-9_]*)=.*/\1/p'); do
		unset "$name"
	done
	mkdir "$scratch/home"
	export HOME="$scratch/home" HOMEBOY_SECRETS=file GIT_CONFIG_NOSYSTEM=1
}

absolute() { echo "$(cd "$(dirname "$1")" && pwd)/$(basename "$1")"; }
