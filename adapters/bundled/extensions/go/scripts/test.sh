#!/usr/bin/env bash
# Runs go test. Arguments go to it, after the packages.
# shellcheck source-path=SCRIPTDIR source=../../../shared/test.sh
. "$(dirname "$0")/shared/test.sh"

need go "See https://go.dev/doc/install."
lint_first

packages=(./...)
if changed_tests_match '_test\.go$' && ! changed_tests | grep -q testdata/; then
	packages=()
	while IFS= read -r file; do packages+=("./$(dirname "$file")"); done < <(changed_tests)
fi
options=(-json)
[ -z "$HOMEBOY_COVERAGE" ] || options+=("-coverprofile=$SCRATCH/profile")

# Go names files by import path.
go list -e -f $'{{.ImportPath}}\t{{.Dir}}' ./... >"$SCRATCH/packages"

go_test() { go test "${options[@]}" "${packages[@]}" "$@" | run_awk results.awk "$SCRATCH/packages" -; }
run_tests go_test "$@"

if [ -s "$SCRATCH/profile" ]; then
	go tool cover "-func=$SCRATCH/profile" | run_awk lcov.awk "$SCRATCH/packages" "$SCRATCH/profile" - >"$SCRATCH/lcov"
fi
finish_tests
