#!/usr/bin/env bash
# Runs the package's test script, or node --test if it has none. Arguments go to the runner.
# shellcheck source-path=SCRIPTDIR source=../../../shared/test.sh
. "$(dirname "$0")/shared/test.sh"

need node "See https://nodejs.org."
need npm "It comes with Node.js."
[ -e package.json ] || fail "$ROOT has no package.json."
script=$(package_script test)
script=${script:-node --test}
lint_first

files=()
choose_files() {
	changed_tests_match '[._-](test|spec)\.[cm]?[jt]sx?$' || return 0
	while IFS= read -r file; do files+=("./$file"); done < <(changed_tests)
}

# Node.js reads no option after a path, so ours go into the script's line, not after it as npm would put them.
node_test() {
	local options=(--test-reporter spec --test-reporter-destination stdout)
	options+=(--test-reporter "$SCRIPTS/node-reporter.cjs" --test-reporter-destination stderr)
	[ -z "$HOMEBOY_COVERAGE" ] || options+=(--experimental-test-coverage)
	local rest=${script#node }
	if [ "$rest" = --test ]; then
		rest=
		choose_files
	else
		all_tests_run
	fi
	npm_hook pretest &&
		PATH=$ROOT/node_modules/.bin:$PATH sh -c "node \"\$@\" $rest" node --test "${options[@]}" "$@" "${files[@]}" &&
		npm_hook posttest
}

npm_hook() { ! grep -q "\"$1\"" package.json || npm run --if-present "$1"; }

all_tests_run() { [ -z "$HOMEBOY_CHANGED_TEST_FILES" ] || say "The package's test script chooses its own files, so all tests run."; }

# report_test OPTION...: for runners that write Jest's kind of report.
report_test() {
	choose_files
	run_tests npm test -- "${files[@]}" "$@"
	[ ! -s "$SCRATCH/report.json" ] || node "$SCRIPTS/jest-results.cjs" "$SCRATCH/report.json"
	[ ! -s "$SCRATCH/coverage/lcov.info" ] || cp "$SCRATCH/coverage/lcov.info" "$SCRATCH/lcov"
}

case $script in
*[\;\&\|]*) runner=other ;;
'node --test' | 'node --test '* | 'node '*' --test' | 'node '*' --test '*) runner=node ;;
jest | 'jest '* | vitest | 'vitest '*) runner=${script%% *} ;;
*) runner=other ;;
esac

case $runner in
node) run_tests node_test "$@" ;;
jest)
	report_test --json "--outputFile=$SCRATCH/report.json" \
		${HOMEBOY_COVERAGE:+--coverage --coverageReporters=lcovonly "--coverageDirectory=$SCRATCH/coverage"} "$@"
	;;
vitest)
	report_test --run --reporter=default --reporter=json "--outputFile.json=$SCRATCH/report.json" \
		${HOMEBOY_COVERAGE:+--coverage.enabled --coverage.reportOnFailure --coverage.reporter=lcovonly "--coverage.reportsDirectory=$SCRATCH/coverage"} "$@"
	;;
*)
	[ -z "$HOMEBOY_COVERAGE" ] || refuse "Coverage needs a test script that is one call of node --test, jest or vitest."
	all_tests_run
	run_tests npm test -- "$@"
	;;
esac
finish_tests
