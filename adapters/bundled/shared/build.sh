# shellcheck shell=bash source-path=SCRIPTDIR
# What builds share. A script leaves its artifact at $artifact, with or without a suffix.
# shellcheck source=start.sh
. "$(dirname "$0")/shared/start.sh"

# Not build/ or dist/, which often hold files that must ship. The old artifact goes first,
# so that a failed build leaves nothing to deploy.
output=$ROOT/.homeboy-build
artifact=$output/${HOMEBOY_COMPONENT_ID:?is not set. Run this script through homeboy.}
rm -rf "$artifact" "$artifact.zip"
hide_from_git "$output"

# npm_build runs the package's build script, if it has one, after installing what it lacks.
npm_build() {
	need npm "It comes with Node.js."
	local script
	script=$(package_script build)
	[ -n "$script" ] || return 0
	if [ ! -d node_modules ] && grep -qE '"(d|devD)ependencies"' package.json; then
		npm_install --include=dev
		hide_from_git node_modules
	fi
	npm run build
}

# npm_install [OPTION]...: follows the lock file, and never writes one.
npm_install() {
	if [ -e package-lock.json ] || [ -e npm-shrinkwrap.json ]; then
		npm ci --no-audit --no-fund "$@"
	elif [ -e yarn.lock ] || [ -e pnpm-lock.yaml ]; then
		fail "npm cannot follow this package's lock file. Give the component a build_command that uses yarn or pnpm."
	else
		npm install --no-audit --no-fund --no-package-lock "$@"
	fi
}
