#!/usr/bin/env bash
# Reports the zip, and builds it if the release has not just done so.
# shellcheck source-path=SCRIPTDIR source=../../../shared/package.sh
. "$(dirname "$0")/shared/package.sh"

zip=${HOMEBOY_SETTINGS_RELEASE_ZIP:-.homeboy-build/$HOMEBOY_COMPONENT_ID.zip}
case $zip in
/*) ;;
*) zip=$ROOT/$zip ;;
esac

if [ -n "$HOMEBOY_SETTINGS_RELEASE_ZIP" ]; then
	[ -f "$zip" ] || fail "The setting release_zip names $zip, which the build did not make."
elif [ ! -f "$zip" ] || [ -n "$(find . \( -name .git -o -name .homeboy-build -o -name node_modules \) -prune -o -type f -newer "$zip" -print)" ]; then
	bash "$SCRIPTS/build.sh" >&2
fi
report_artifacts zip "$zip"
