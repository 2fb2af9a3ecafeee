#!/bin/sh
# Deploys a sample plugin to a fleet of three sites in a scratch folder,
# catches an edit made on one of them, and rolls another back.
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

# refused shows a command that must exit 1.
refused() {
	status=0
	show "$@" || status=$?
	[ "$status" = 1 ]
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

step "Someone edits a live file, and the next deploy stops short of overwriting it"
echo '// Closed on Mondays.' >>sites/florist/wp-content/plugins/opening-hours/opening-hours.php
refused homeboy deploy florist opening-hours
refused homeboy drift florist opening-hours --diff

step "Take the edit into version 1.2.0, which may then replace it"
show homeboy drift florist opening-hours --pull
sed 's/Version: 1.1.0/Version: 1.2.0/' opening-hours/opening-hours.php >bumped.php
mv bumped.php opening-hours/opening-hours.php
commit "Release 1.2.0"
show homeboy deploy opening-hours --fleet shops --overwrite-drift

step "One site goes back a release, with no build and no upload"
show homeboy rollback bakery opening-hours
show homeboy history bakery opening-hours

step "What the sites now hold"
show homeboy deploy opening-hours --fleet shops --check
show find sites/bakery/wp-content/plugins/opening-hours -type f
