#!/bin/sh
# Times Homeboy beside a peer in the same run, and prints the medians.
# Usage: bench.sh PATH_TO_HOMEBOY
set -eu

root=$(cd "$(dirname "$0")/.." && pwd)
# shellcheck source=scripts/scratch.sh
. "$root/scripts/scratch.sh"
ln -s "$(absolute "$1")" "$scratch/homeboy"
go build -C "$root/apps/cli" -o "$scratch/emptycobra" ./testdata/emptycobra
use_scratch_home
cd "$scratch"

# compare TITLE RUNS PEER SUBJECT
compare() {
	hyperfine --shell=none --warmup 3 --runs "$2" --export-json times.json "$3" "$4" >hyperfine.log 2>&1 ||
		{ cat hyperfine.log >&2 && exit 1; }
	jq -r --arg title "$1" '.results | [$title, (.[1].median, .[0].median | . * 1000), .[1].median / .[0].median] | @tsv' times.json |
		awk -F '\t' '{ printf "%-56s %8.1f %8.1f %6.2f\n", $1, $2, $3, $4 }'
}

# homeboy_with STORE COUNT prints a command that sees COUNT components.
homeboy_with() { echo "env HOMEBOY_STORAGE=$1 HOMEBOY_CONFIG_DIR=$1-$2 ./homeboy"; }

fill() {
	jq -n --argjson count "$2" '[range($count) | {id: "plugin-\(.)", local_path: "/src/plugin-\(.)", remote_path: "plugins/\(.)"}]' |
		$(homeboy_with "$1" "$2") component create --json - >/dev/null
}

printf '%-56s %8s %8s %6s\n' "" "ms" "peer ms" "ratio"
for store in filesystem bolt; do
	for count in 10 1000 10000; do
		fill "$store" "$count"
	done
	few=$(homeboy_with "$store" 10)
	many=$(homeboy_with "$store" 10000)
	compare "$store: list of 10, beside an empty cobra program" 200 "env ./emptycobra" "$few component list"
	compare "$store: show among 10,000, beside among 10" 200 "$few component show plugin-7" "$many component show plugin-7"
	compare "$store: list of 10,000, beside 1,000" 10 "$(homeboy_with "$store" 1000) component list" "$many component list"
done
