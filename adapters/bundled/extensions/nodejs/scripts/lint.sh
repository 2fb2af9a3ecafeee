#!/usr/bin/env bash
# Lints with ESLint if it is configured, else with the package's lint script, else checks syntax.
# shellcheck source-path=SCRIPTDIR source=../../../shared/lint.sh
. "$(dirname "$0")/shared/lint.sh"

need node "See https://nodejs.org."
[ -e package.json ] || fail "$ROOT has no package.json."
# In a workspace, npm installs tools at the top.
folder=$ROOT tools=
while [ -n "$folder" ]; do
	tools=$tools$folder/node_modules/.bin:
	folder=${folder%/*}
done
PATH=$tools$PATH
generated=(./dist ./build ./coverage)

eslint_findings() { with_files eslint --format "$SCRIPTS/eslint-format.cjs"; }

script_findings() {
	npm run lint >&2 || printf 'package.json\t1\terror\tnpm\tlint-script\t0\tnpm run lint failed.\n'
}

lint_script=$(package_script lint)
if compgen -G 'eslint.config.*' >/dev/null || compgen -G '.eslintrc*' >/dev/null || grep -q '"eslintConfig"' package.json; then
	need eslint "Run npm install in $ROOT."
	select_files '\.([cm]?[jt]s|[jt]sx|vue|svelte)$' "${generated[@]}"
	if fixing_everything && should_run_step eslint; then
		fix eslint with_files eslint --fix ${HOMEBOY_ERRORS_ONLY:+--quiet} --output-file "$SCRATCH/unused"
	fi
	check eslint eslint_findings
elif [ -n "$lint_script" ]; then
	need npm "It comes with Node.js."
	[ -z "$HOMEBOY_AUTO_FIX$HOMEBOY_ERRORS_ONLY$HOMEBOY_SNIFFS$HOMEBOY_EXCLUDE_SNIFFS$HOMEBOY_CATEGORY" ] ||
		refuse "The package's own lint script cannot be told to fix or filter. That needs an ESLint configuration."
	[ -z "$SCOPED" ] || say "The package's own lint script chooses its files, so more than the selection is checked."
	export SCOPED=
	check npm script_findings
else
	[ -z "$HOMEBOY_AUTO_FIX" ] || refuse "--fix needs ESLint, and $ROOT has no configuration for it."
	say "There is no ESLint configuration and no lint script, so only syntax is checked."
	select_files '\.[cm]?js$' "${generated[@]}"
	check node with_files node "$SCRIPTS/syntax.cjs"
fi
finish_lint
