# shellcheck shell=bash source-path=SCRIPTDIR
# The test protocol. A script calls lint_first and run_tests. It leaves records for results.awk
# in $SCRATCH/results and, if asked for coverage, LCOV in $SCRATCH/lcov. Then it calls finish_tests.
# shellcheck source=start.sh
. "$(dirname "$0")/shared/start.sh"

status=0

# lint_first lets the tests run even if lint fails, so that one run shows both.
lint_first() {
	if [ -n "$HOMEBOY_SKIP_LINT" ] || ! should_run_step lint; then
		[ -z "$HOMEBOY_AUTO_FIX" ] || refuse "The linter makes the fixes, so --fix cannot go with --skip-lint."
	elif ! bash "$SCRIPTS/lint.sh"; then
		say "Lint failed, so this run fails whatever the tests say. --skip-lint runs the tests alone."
		status=1
	fi
	should_run_step test || exit "$status"
}

# run_tests COMMAND...: remembers a failure, and goes on to the reports.
run_tests() { "$@" || status=$?; }

# changed_tests_match REGEX is true if Homeboy chose test files, and each of them matches.
changed_tests_match() {
	[ -n "$HOMEBOY_CHANGED_TEST_FILES" ] || return 1
	grep -qvE "$1|^$" <<<"$HOMEBOY_CHANGED_TEST_FILES" || return 0
	say "Some of the changed test files cannot be run on their own, so all tests run."
	return 1
}

# changed_tests prints those files, one a line.
changed_tests() { grep . <<<"$HOMEBOY_CHANGED_TEST_FILES"; }

finish_tests() {
	if [ -e "$SCRATCH/results" ]; then
		run_awk shared/results.awk "$SCRATCH/results" || status=1
	else
		say "The test runner gave no results to count."
	fi
	if [ -n "$HOMEBOY_COVERAGE" ]; then
		touch "$SCRATCH/lcov"
		run_awk shared/coverage.awk "$SCRATCH/lcov" || status=1
	fi
	return "$status"
}
