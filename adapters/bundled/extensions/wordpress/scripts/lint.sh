#!/usr/bin/env bash
# Lints with php -l and PHP_CodeSniffer.
# shellcheck source-path=SCRIPTDIR source=../../../shared/lint.sh
. "$(dirname "$0")/shared/lint.sh"

PATH=$ROOT/vendor/bin:$PATH
need php "Install PHP's command line."
select_files '\.php$' ./build ./dist

syntax_errors() {
	local file
	while IFS= read -r file; do
		php -d display_errors=1 -d log_errors=0 -d html_errors=0 -l "./$file" >"$SCRATCH/syntax" 2>&1 ||
			FILE=$file run_awk syntax.awk "$SCRATCH/syntax"
	done <"$SCRATCH/files"
}

# standard prints the setting, else the component's ruleset, else WordPress's, else ours.
standard() {
	local file
	[ -z "$HOMEBOY_SETTINGS_PHPCS_STANDARD" ] || { echo "$HOMEBOY_SETTINGS_PHPCS_STANDARD" && return; }
	for file in .phpcs.xml phpcs.xml .phpcs.xml.dist phpcs.xml.dist; do
		[ ! -e "$file" ] || { echo "$file" && return; }
	done
	case $(phpcs -i) in
	*WordPress*) echo WordPress ;;
	*) echo "$SCRIPTS/phpcs.xml" ;;
	esac
}

sniff() { with_files phpcs "${options[@]}" --report=json | php "$SCRIPTS/reports.php" phpcs; }

if should_run_step phpcs; then
	need phpcs "Run: composer require --dev squizlabs/php_codesniffer"
	options=(-q "--standard=$(standard)")
	[ -z "$HOMEBOY_SNIFFS" ] || options+=("--sniffs=$HOMEBOY_SNIFFS")
	[ -z "$HOMEBOY_EXCLUDE_SNIFFS" ] || options+=("--exclude=$HOMEBOY_EXCLUDE_SNIFFS")
	if [ -n "$HOMEBOY_AUTO_FIX" ]; then
		need phpcbf "It comes with PHP_CodeSniffer."
		fix phpcbf with_files phpcbf "${options[@]}" ${HOMEBOY_ERRORS_ONLY:+-n}
	fi
fi
check php syntax_errors
check phpcs sniff
finish_lint
