#!/usr/bin/env bash
# publish.sh VERSION: publishes the crates that the registry lacks.
# shellcheck source-path=SCRIPTDIR source=../../../shared/start.sh
. "$(dirname "$0")/shared/start.sh"

# shellcheck source=cargo.sh
. "$SCRIPTS/cargo.sh"

version=${1:?is not given. This is a step of homeboy release.}
locked=false
[ ! -e "$WORKSPACE/Cargo.lock" ] || locked=true
cargo tree --quiet --color never --depth 0 --prefix none | awk 'NF { print $1, $2 }' >"$SCRATCH/left"
# A lock file that was only just made would count as an uncommitted change.
$locked || rm -f "$WORKSPACE/Cargo.lock"

# Otherwise an old version that is already there would pass for this one.
cut -d' ' -f2 "$SCRATCH/left" | grep -Fx "v$version" >/dev/null ||
	refuse "No crate is at $version. Add Cargo.toml to the component's version_targets."

# Cargo stops at the first crate that it cannot publish, so each round drops one.
while [ -s "$SCRATCH/left" ]; do
	options=()
	while read -r name at; do options+=(--package "$name@${at#v}"); done <"$SCRATCH/left"
	if cargo publish --color never "${options[@]}" 2>&1 | tee "$SCRATCH/log" >&2; then exit; fi

	name=$(sed -n 's/^error: crate \([^@]*\)@.* already exists on .*/\1/p' "$SCRATCH/log")
	why="is already in the registry"
	if [ -z "$name" ] && grep -q 'crate version .* is already uploaded' "$SCRATCH/log"; then
		name=$(awk '$1 == "Uploading" { name = $2 } END { print name }' "$SCRATCH/log")
	elif [ -z "$name" ] && grep -q 'must be set to .true. or a non-empty list' "$SCRATCH/log"; then
		name=$(sed -n 's/^error: .\(.*\). cannot be published.*/\1/p' "$SCRATCH/log")
		why="has publish = false"
	fi
	grep -q "^$name " "$SCRATCH/left" || fail "cargo publish failed."
	echo "Passed over $name, which $why."
	sed "/^$name /d" "$SCRATCH/left" >"$SCRATCH/rest"
	mv "$SCRATCH/rest" "$SCRATCH/left"
done
