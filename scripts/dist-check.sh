#!/bin/sh
# Installs Homeboy each way, outside the checkout, and has every copy deploy to
# a site on localhost. It follows `make dist`.
set -eu

root=$(cd "$(dirname "$0")/.." && pwd)
# shellcheck source=scripts/scratch.sh
. "$root/scripts/scratch.sh"
use_scratch_home
export HOMEBOY_NO_UPDATE_CHECK=1
cd "$scratch"

fail() {
	echo "dist-check: $1" >&2
	exit 1
}

# check takes a name, the folder of the programs, and the share folder.
check() {
	homeboy=$2/homeboy
	[ -x "$2/homeboy-action" ] || fail "$1 lacks homeboy-action"
	for file in 'homeboy.1*' 'homeboy-deploy.1*' homeboy _homeboy homeboy.fish; do
		[ -n "$(find "$3" -type f -name "$file" -size +0)" ] || fail "$1 lacks $file"
	done
	work=$scratch/work-$1
	export HOMEBOY_CONFIG_DIR="$work/config"
	mkdir -p "$work/site/wp-content/plugins"
	cp -R "$root/testdata/opening-hours" "$work"
	git -C "$work/opening-hours" -c init.defaultBranch=main init --quiet
	git -C "$work/opening-hours" add --all
	git -C "$work/opening-hours" -c user.name=Check -c user.email=check@example.test commit --quiet --message "Add the plugin"
	git -C "$work/opening-hours" tag v1.0.0
	{
		"$homeboy" docs installing
		"$homeboy" component create --local-path "$work/opening-hours"
		"$homeboy" server create here --host localhost --user "$(id -un)"
		"$homeboy" project create shop shop.example.test --server-id here --base-path "$work/site"
		"$homeboy" project components add shop opening-hours
		"$homeboy" deploy shop opening-hours
	} >&3
	cmp "$work/opening-hours/opening-hours.php" "$work/site/wp-content/plugins/opening-hours/opening-hours.php"
	echo "ok: $1 deploys"
}

exec 3>"$scratch/log"
trap '[ $? = 0 ] || tail -n 30 "$scratch/log" >&2; rm -rf "$scratch"' EXIT

if command -v sha256sum >/dev/null; then set -- sha256sum; else set -- shasum -a 256; fi
(cd "$root/dist" && "$@" -c checksums.txt)

DESTDIR='' PREFIX="$scratch/a prefix" "$root/scripts/install.sh" >&3
check prefix "$scratch/a prefix/bin" "$scratch/a prefix/share"

mkdir archive
tar -xzf "$root"/dist/homeboy_*.tar.gz -C archive
check archive "$scratch/archive" "$scratch/archive/share"

if [ "$(uname)" = Linux ]; then
	dpkg-deb --extract "$root"/dist/homeboy_*.deb deb
	check deb "$scratch/deb/usr/bin" "$scratch/deb/usr/share"
fi
