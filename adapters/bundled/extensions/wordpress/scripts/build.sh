#!/usr/bin/env bash
# Packs a plugin or theme as a zip, without what .distignore names.
# shellcheck source-path=SCRIPTDIR source=../../../shared/build.sh
. "$(dirname "$0")/shared/build.sh"

need php "Install PHP's command line."
need zip "Install it with your package manager."
slug=${HOMEBOY_SETTINGS_SLUG:-$HOMEBOY_COMPONENT_ID}
case $slug in
*/* | .*) refuse "The setting slug is $slug. It must be the name of one folder, such as my-plugin." ;;
esac
if [ -e package.json ] && grep -q '"build"' package.json; then npm_build; fi

rules=.distignore
[ -e "$rules" ] || rules=$SCRIPTS/default.distignore
stage=$SCRATCH/stage/$slug
vendor=$(php "$SCRIPTS/stage.php" "$rules" "$stage")

# Composer works on a copy, so the checkout keeps its development packages.
if [ "$vendor" = install ]; then
	need composer "It puts the packages of composer.json in the zip, without those for development. To ship none, add /vendor to .distignore."
	cp composer.json "$stage/.composer.json"
	[ ! -e composer.lock ] || cp composer.lock "$stage/.composer.lock"
	COMPOSER=.composer.json composer install --working-dir="$stage" --no-dev --no-interaction --no-progress --optimize-autoloader
	rm -f "$stage"/.composer.{json,lock}
fi

(cd "$SCRATCH/stage" && zip -qrX "$SCRATCH/artifact.zip" .)
mv "$SCRATCH/artifact.zip" "$artifact.zip"
echo "Built $artifact.zip"
