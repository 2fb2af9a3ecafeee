#!/usr/bin/env bash
# Packs a plugin or theme as a zip, without what .distignore names. A must-use
# plugin or drop-in also gets its one file beside the zip.
# shellcheck source-path=SCRIPTDIR source=../../../shared/build.sh
. "$(dirname "$0")/shared/build.sh"

need php "Install PHP's command line."
need zip "Install it with your package manager."

# target_name prints the name that WordPress knows the component by.
target_name() {
	local name
	name=$(basename -- "$HOMEBOY_REMOTE_PATH")
	case $name in
	'' | [./~]* | plugins | mu-plugins | themes) echo "$HOMEBOY_COMPONENT_ID" ;;
	*) printf '%s\n' "${name%.php}" ;;
	esac
}

# copy_files fills the stage, and prints "install" if Composer has to complete it.
copy_files() {
	if [ -e .distignore ]; then
		php "$SCRIPTS/stage.php" .distignore "$stage"
	elif git rev-parse --git-dir >/dev/null 2>&1; then
		php "$SCRIPTS/stage.php" "$SCRIPTS/default.distignore" "$stage" export-ignore
	elif [ -e .gitattributes ]; then
		need git "It reads export-ignore in .gitattributes. To do without, add a .distignore."
		# Git reads attributes only in a repository, so it gets an empty one.
		git init -q --bare "$SCRATCH/git"
		GIT_DIR=$SCRATCH/git GIT_WORK_TREE=$ROOT php "$SCRIPTS/stage.php" "$SCRIPTS/default.distignore" "$stage" export-ignore
	else
		php "$SCRIPTS/stage.php" "$SCRIPTS/default.distignore" "$stage"
	fi
}

# pick_file NAME prints the staged file that a one-file target gets.
pick_file() {
	local file all=() named=()
	[ ! -f "$stage/$1" ] || { printf '%s\n' "$stage/$1" && return; }
	while IFS= read -r -d '' file; do
		all+=("$file")
		[ "${file##*/}" != "$1" ] || named+=("$file")
	done < <(find "$stage" -mindepth 1 -name vendor -prune -o -type f -name '*.php' -print0)
	[ ${#named[@]} != 0 ] || named=("${all[@]}")
	[ ${#named[@]} = 1 ] ||
		fail "The target is the one file $1, but $ROOT has ${#named[@]} PHP files that could be it. Put $1 at its top, or name the file as the component's build_artifact."
	printf '%s\n' "${named[0]}"
}

one_file=
case $HOMEBOY_BUILD_ARTIFACT in
.homeboy-build/*.php) one_file=${HOMEBOY_BUILD_ARTIFACT##*/} && rm -f "$output/$one_file" ;;
esac
slug=${HOMEBOY_SETTINGS_SLUG:-$(target_name)}
case $slug in
*/* | .*) refuse "The setting slug is $slug. It must be the name of one folder, such as my-plugin." ;;
esac
if [ -e package.json ] && grep -q '"build"' package.json; then npm_build; fi

stage=$SCRATCH/stage/$slug
vendor=$(copy_files)
[ -z "$one_file" ] || picked=$(pick_file "$one_file")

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
if [ -n "$one_file" ]; then
	cp "$picked" "$output/$one_file"
	echo "Built $output/$one_file"
fi
