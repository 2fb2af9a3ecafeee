#!/usr/bin/env bash
# Runs PHPUnit. Arguments go to it.
# shellcheck source-path=SCRIPTDIR source=../../../shared/test.sh
. "$(dirname "$0")/shared/test.sh"

PATH=$ROOT/vendor/bin:$PATH
need php "Install PHP's command line."
need phpunit "Run: composer require --dev phpunit/phpunit"

options=(--do-not-cache-result --log-junit "$SCRATCH/junit")
if [ -n "$HOMEBOY_COVERAGE" ]; then
	php -r 'exit(extension_loaded("pcov") || extension_loaded("xdebug") ? 0 : 1);' ||
		fail "Coverage needs PHP's pcov or xdebug extension. Install one of them."
	options+=(--coverage-clover "$SCRATCH/clover")
	# Left alone, pcov looks only at src/, lib/ or app/ if there is one.
	printf 'pcov.enabled=1\npcov.directory=.\n' >"$SCRATCH/coverage.ini"
	export XDEBUG_MODE=coverage PHP_INI_SCAN_DIR=$PHP_INI_SCAN_DIR:$SCRATCH
fi

suite=()
if [ ! -e phpunit.xml ] && [ ! -e phpunit.xml.dist ] && [ ! -e phpunit.dist.xml ]; then
	[ -d tests ] || fail "$ROOT has no phpunit.xml, phpunit.xml.dist or tests folder."
	[ ! -e tests/bootstrap.php ] || options+=(--bootstrap tests/bootstrap.php)
	suite=(tests)
fi
lint_first

run_phpunit() {
	rm -f "$SCRATCH"/{junit,clover}
	run_tests phpunit "${options[@]}" "$@"
	if [ -s "$SCRATCH/junit" ]; then
		php "$SCRIPTS/reports.php" junit <"$SCRATCH/junit" >>"$SCRATCH/results"
	elif [ "$status" = 0 ]; then
		# As when a file says "defined( 'ABSPATH' ) || exit;".
		fail "PHPUnit ended without a report, so the tests did not finish. Look for an exit in the code that they load."
	fi
	[ ! -s "$SCRATCH/clover" ] || php "$SCRIPTS/reports.php" clover <"$SCRATCH/clover" >>"$SCRATCH/lcov"
}

if changed_tests_match 'Test\.php$'; then
	# Before version 10, PHPUnit takes only one path.
	while IFS= read -r -u3 file; do run_phpunit "$@" "./$file"; done 3< <(changed_tests)
else
	run_phpunit "$@" "${suite[@]}"
fi
finish_tests
