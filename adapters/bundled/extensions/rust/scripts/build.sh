#!/usr/bin/env bash
# Builds for release, and leaves the programs in a folder.
# shellcheck source-path=SCRIPTDIR source=../../../shared/build.sh
. "$(dirname "$0")/shared/build.sh"

# shellcheck source=cargo.sh
. "$SCRIPTS/cargo.sh"

options=(--release --message-format json-render-diagnostics)
[ ! -e "$WORKSPACE/Cargo.lock" ] || options+=(--locked)
cargo build "${options[@]}" | run_awk programs.awk >"$SCRATCH/programs"

if [ ! -s "$SCRATCH/programs" ]; then
	say "There is no binary target, so there is no artifact."
	exit
fi
mkdir "$artifact"
while IFS= read -r program; do cp "$program" "$artifact/"; done <"$SCRATCH/programs"
echo "Built $artifact"
