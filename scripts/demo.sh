#!/bin/sh
# Deploys a sample plugin to a fleet of three sites in a scratch folder.
# Usage: demo.sh PATH_TO_HOMEBOY
set -eu

root=$(cd "$(dirname "$0")/.." && pwd)
# shellcheck source=scripts/scratch.sh
. "$root/scripts/scratch.sh"
program=$(absolute "$1")
use_scratch_home
export HOMEBOY_FORMAT=text
cd "$scratch"

sites="bakery florist garage"

step() { printf '\n== %s\n' "$1"; }
homeboy() { "$program" "$@"; }

# show prints a command, then runs it.
show() {
	printf '\n$ %s\n' "$*"
	"$@"
}

commit() {
	git -C opening-hours add --all
	git -C opening-hours -c user.name=Demo -c user.email=demo@example.test commit --quiet --message "$1"
}

register() {
	cp -R "$root/testdata/opening-hours" .
	git -c init.defaultBranch=main init --quiet opening-hours
	commit "Add the plugin"
	homeboy component create --local-path opening-hours
	# The host localhost is this machine, reached without SSH.
	homeboy server create here --host localhost --user "$(id -un 2>/dev/null || id -u)"
	homeboy fleet create shops
	for site in $sites; do
		mkdir -p "sites/$site/wp-content/plugins"
		homeboy project create "$site" "$site.example.test" --server-id here --base-path "$scratch/sites/$site"
		homeboy project components add "$site" opening-hours
		homeboy fleet add shops --project "$site"
	done
}

step "One plugin, and a fleet of three sites in $scratch"
register >/dev/null
show homeboy project list

step "Build once, and deploy to every site"
show homeboy deploy opening-hours --fleet shops

step "Version 1.1.0 leaves the sites behind"
sed 's/Version: 1.0.0/Version: 1.1.0/' "$root/testdata/opening-hours/opening-hours.php" >opening-hours/opening-hours.php
commit "Release 1.1.0"
show homeboy deploy opening-hours --fleet shops --check
show homeboy deploy opening-hours --fleet shops --outdated

step "What the sites now hold"
show homeboy deploy opening-hours --fleet shops --check
show find sites/bakery/wp-content/plugins/opening-hours -type f
