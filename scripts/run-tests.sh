#!/bin/sh
# Runs tests with the race detector, and fails if any failed or was skipped.
# Usage: run-tests.sh [--portable | PACKAGE...]
set -eu

# --portable leaves out the packages whose tests start Debian's sshd, MariaDB and
# WordPress, or play a Linux runner. Any other test that needs Linux has a build tag.
if [ "${1:-}" = --portable ]; then
	packages=$(go list work)
	# shellcheck disable=SC2046 # One word for each package.
	set -- $(echo "$packages" | grep -vxE 'homeboy/(apps/cli/e2e|apps/action|adapters/ssh)')
fi
[ $# -gt 0 ] || set -- work
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# Each package's verdict is shown as it comes. The time limit is only for a hang:
# on a shared machine that is short of CPU, the end-to-end tests take several times as long.
{ go test -race -count=1 -timeout 60m -json "$@" || touch "$scratch/failed"; } | tee "$scratch/events" |
	jq --unbuffered -j 'select(.Test == null) | .Output // empty | select(test("^(PASS|\\?)") | not)'

jq -s -j '
	def key: "\(.Package) \(.Test)";
	map(select(.Test)) as $events
	# A test with no verdict was running when its package crashed or timed out.
	| ($events | map(select(.Action | IN("run", "pass", "fail", "skip"))) | INDEX(key)) as $verdicts
	| def count($action): [$verdicts[] | select(.Action == $action)] | length;
	($events[] | select(.Output and $verdicts[key].Action != "pass") | .Output),
	"\(count("pass")) passed, \(count("fail") + count("run")) failed, \(count("skip")) skipped\n"
' "$scratch/events"

if grep '"Action":"skip"' "$scratch/events" | grep -q '"Test":'; then
	echo "A skipped test is a failure: make it run, and list what it needs in scripts/install-tools.sh." >&2
	exit 1
fi
[ ! -e "$scratch/failed" ]
