#!/bin/sh
# Releases a sample plugin and deploys it to three sites in a scratch folder,
# catches an edit made on one of them, rolls another back, and stops a release that would crash.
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
	git -C opening-hours commit --quiet --message "$1"
}

register() {
	cp -R "$root/testdata/opening-hours" .
	git -c init.defaultBranch=main init --quiet opening-hours
	git -C opening-hours config user.name Demo
	git -C opening-hours config user.email demo@example.test
	printf '# Changelog\n\n## [1.0.0]\n\n- First release\n' >opening-hours/CHANGELOG.md
	commit "Add the plugin"
	git -C opening-hours tag v1.0.0
	git -c init.defaultBranch=main init --quiet --bare origin.git
	git -C opening-hours remote add origin "$scratch/origin.git"
	git -C opening-hours push --quiet --set-upstream origin main v1.0.0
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

step "A feature calls for version 1.1.0: plan it, then release and deploy it"
echo 'tr.today { font-weight: bold; }' >>opening-hours/assets/table.css
commit "feat: highlight today's hours"
show homeboy release opening-hours --dry-run
show homeboy release opening-hours --deploy

step "Someone edits a live file, and the next deploy stops short of overwriting it"
echo '// Closed on Mondays.' >>sites/florist/wp-content/plugins/opening-hours/opening-hours.php
refused homeboy deploy florist opening-hours
refused homeboy drift florist opening-hours --diff

step "Take the edit into version 1.2.0, which may then replace it"
show homeboy drift florist opening-hours --pull
commit "feat: close on Mondays"

step "The remote is down for the push, and --recover finishes the same version"
printf '#!/bin/sh\necho "Down for maintenance" >&2\nexit 1\n' >origin.git/hooks/pre-receive
chmod +x origin.git/hooks/pre-receive
refused homeboy release opening-hours
rm origin.git/hooks/pre-receive
show homeboy release opening-hours --recover
show homeboy deploy opening-hours --fleet shops --check
show homeboy deploy opening-hours --fleet shops --overwrite-drift

step "One site goes back a release, with no build and no upload"
show homeboy rollback bakery opening-hours
show homeboy history bakery opening-hours

step "What the sites now hold"
show homeboy deploy opening-hours --fleet shops --check
show find sites/bakery/wp-content/plugins/opening-hours -type f

# These sites are bare folders, so a health check stands in for the proof that real WordPress gets.
step "Version 1.2.1 loses a file that it requires: the first site takes it back, and the others never get it"
cat >check-requires.sh <<'END'
for file in $(grep '^require' "$1/opening-hours.php" | cut -d "'" -f 2); do
	[ -f "$1$file" ] || { echo "opening-hours.php requires $file, which is missing" >&2; exit 1; }
done
END
homeboy component set opening-hours --json '{"health_check": {"command": "sh {{base_path}}/../../check-requires.sh {{install_dir}}", "retries": 0}}' >/dev/null
git -C opening-hours mv includes/table.php includes/hours-table.php
commit "fix: name the table's file for what it shows"
homeboy release opening-hours >/dev/null 2>&1
refused homeboy deploy opening-hours --fleet shops --canary 1
