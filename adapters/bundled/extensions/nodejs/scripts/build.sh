#!/usr/bin/env bash
# Runs the package's build script, and leaves what npm would publish in a folder, with its dependencies.
# shellcheck source-path=SCRIPTDIR source=../../../shared/build.sh
. "$(dirname "$0")/shared/build.sh"

# Test runners search hidden folders, and would run this copy's tests too. They all pass over node_modules.
artifact=$output/node_modules/$HOMEBOY_COMPONENT_ID
rm -rf "$artifact"
mkdir -p "$output/node_modules"

[ -e package.json ] || fail "$ROOT has no package.json."
npm_build

npm pack --ignore-scripts --loglevel warn --pack-destination "$SCRATCH"
tar -xzf "$SCRATCH"/*.tgz -C "$SCRATCH"
rm -rf "$SCRATCH/package/.homeboy-build"

dependencies=$(node -p 'const p = require("./package.json"); Object.keys({...p.dependencies, ...p.optionalDependencies}).length + ""')
if [ "$dependencies" != 0 ]; then
	for file in package-lock.json yarn.lock pnpm-lock.yaml .npmrc; do
		[ ! -e "$file" ] || cp "$file" "$SCRATCH/package/"
	done
	# A prepare script sets up development, with tools that are left out here.
	(cd "$SCRATCH/package" && npm pkg delete scripts.prepare && npm_install --omit=dev)
	rm -f "$SCRATCH/package/.npmrc"
fi
mv "$SCRATCH/package" "$artifact"
echo "Built $artifact"
