#!/bin/sh
# Times `component list` of ten records beside an empty cobra program.
# Usage: startup.sh PATH_TO_HOMEBOY
set -eu

root=$(cd "$(dirname "$0")/.." && pwd)
# shellcheck source=scripts/scratch.sh
. "$root/scripts/scratch.sh"
ln -s "$(absolute "$1")" "$scratch/homeboy"
go build -C "$root/apps/cli" -o "$scratch/emptycobra" ./testdata/emptycobra
use_scratch_home
cd "$scratch"

echo "Start-up, as medians of 200 runs. Goal: at most 10 ms more than the peer."
printf '%-11s %9s %9s %9s %6s\n' store ms 'peer ms' 'extra ms' ratio
for store in filesystem bolt; do
	export HOMEBOY_STORAGE=$store
	jq -n '[range(10) | {id: "plugin-\(.)", local_path: "/src/plugin-\(.)"}]' | ./homeboy component create --json - >/dev/null
	hyperfine --shell=none --warmup 5 --runs 200 --export-json times.json './homeboy component list' ./emptycobra >log 2>&1 ||
		{ cat log >&2 && exit 1; }
	jq -r '[.results[].median * 1000] | @tsv' times.json |
		awk -v store="$store" '{ printf "%-11s %9.1f %9.1f %9.1f %6.2f\n", store, $1, $2, $1 - $2, $1 / $2 }'
done
