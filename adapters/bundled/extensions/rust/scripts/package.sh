#!/usr/bin/env bash
# Packs and verifies the crates, and reports copies that cargo publish will not rewrite.
# shellcheck source-path=SCRIPTDIR source=../../../shared/package.sh
. "$(dirname "$0")/shared/package.sh"

# shellcheck source=cargo.sh
. "$SCRIPTS/cargo.sh"

target=${CARGO_TARGET_DIR:-$WORKSPACE/target}
CARGO_TERM_QUIET=false cargo package --offline --color never --target-dir "$target" 2>&1 | tee "$SCRATCH/log" >&2

hide_from_git .homeboy-build
crates=()
while read -r verb name version _; do
	[ "$verb" = Packaging ] || continue
	cp "$target/package/$name-${version#v}.crate" .homeboy-build/
	crates+=("$ROOT/.homeboy-build/$name-${version#v}.crate")
done <"$SCRATCH/log"
[ ${#crates[@]} -gt 0 ] || fail "Cargo named no crate that it packaged."
report_artifacts crate "${crates[@]}"
