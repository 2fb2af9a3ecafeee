#!/usr/bin/env bash
# Runs cargo test, or cargo llvm-cov for coverage. Arguments go to it.
# shellcheck source-path=SCRIPTDIR source=../../../shared/test.sh
. "$(dirname "$0")/shared/test.sh"

# shellcheck source=cargo.sh
. "$SCRIPTS/cargo.sh"

runner=(cargo test)
if [ -n "$HOMEBOY_COVERAGE" ]; then
	cargo llvm-cov --version >/dev/null 2>&1 || fail "Coverage needs cargo-llvm-cov. Run: cargo install cargo-llvm-cov"
	runner=(cargo llvm-cov --lcov --output-path "$SCRATCH/lcov")
fi
lint_first

if changed_tests_match '^tests/[^/]+\.rs$'; then
	while IFS= read -r file; do runner+=(--test "$(basename "$file" .rs)"); done < <(changed_tests)
fi

cargo_test() { "${runner[@]}" --no-fail-fast --color never "$@" 2>&1 | tee "$SCRATCH/log"; }
run_tests cargo_test "$@"
run_awk results.awk "$SCRATCH/log"
finish_tests
