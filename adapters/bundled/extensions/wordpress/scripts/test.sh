#!/usr/bin/env bash
# Runs PHPUnit. Arguments go to it.
# shellcheck source-path=SCRIPTDIR source=../../../shared/test.sh
. "$(dirname "$0")/shared/test.sh"

PATH=$ROOT/vendor/bin:$PATH
need php "Install PHP's command line."

has_config() { [ -e phpunit.xml ] || [ -e phpunit.xml.dist ] || [ -e phpunit.dist.xml ]; }

# has_tests also looks outside tests/, since tests that cannot be run are not the same as none.
has_tests() {
	has_config || [ -n "$(find -H tests \( -name '*.php' ! -name index.php -o -name '*.phpt' \) 2>/dev/null)" ] ||
		[ -n "$(find . \( -name '.?*' -o -name vendor -o -name node_modules \) -prune -o -type f -name '*.php' \
			-exec grep -lE 'extends +[^ ]*TestCase' {} +)" ]
}

if ! has_tests; then
	lint_first
	printf 'counts\t0\t0\t0\n' >"$SCRATCH/results"
	finish_tests
	[ -n "$HOMEBOY_ALLOW_NO_TESTS" ] || fail "$ROOT has no tests. Put PHPUnit tests in tests/, or set HOMEBOY_ALLOW_NO_TESTS=1 to do without."
	exit
fi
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
if ! has_config; then
	[ -d tests ] || fail "$ROOT has no phpunit.xml, phpunit.xml.dist or tests folder. Add a phpunit.xml.dist that says where its tests are."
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
