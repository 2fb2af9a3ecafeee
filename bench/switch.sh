#!/bin/sh
# Measures how long a switch around a preserved path leaves two releases mixed. A
# rename sets a file's change time, so that is the span of those times, to
# within one tick of the kernel's clock.
# Usage: switch.sh PATH_TO_HOMEBOY
set -eu

root=$(cd "$(dirname "$0")/.." && pwd)
# shellcheck source=scripts/scratch.sh
. "$root/scripts/scratch.sh"
ln -s "$(absolute "$1")" "$scratch/homeboy"
use_scratch_home
cd "$scratch"

mkdir -p shop/dist www/shop/uploads tools
for tool in sh git cat head tail ls find sha256sum tar gzip dd mv ln rm mkdir chmod chown chgrp touch uname; do
	ln -s "$(command -v "$tool")" tools/
done
{
	./homeboy server create here --host localhost --user "$(id -un)"
	./homeboy project create site --server-id here --base-path "$PWD/www"
	./homeboy component create shop --local-path "$PWD/shop" --json '{"remote_path": "shop", "build_artifact": "dist", "preserve": ["uploads"]}'
	./homeboy project components add site shop
} >/dev/null

# span PATH: deploy with those programs, and print the milliseconds.
span() {
	release=$(date +%s%N)
	for number in $(seq 20); do echo "$release" >"shop/dist/$number.php"; done
	PATH=$1 ./homeboy deploy site shop --force >log 2>&1 || { cat log >&2 && exit 1; }
	find www/shop -name '*.php' -printf '%C@\n' | sort -n | awk 'NR == 1 { first = $1 } END { printf "%.1f\n", ($1 - first) * 1000 }'
}

median() { for _ in 1 2 3 4 5 6 7 8 9; do span "$1"; done | sort -n | sed -n 5p; }

span "$PATH" >/dev/null
echo "A switch of 20 paths, as medians of 9"
echo "With perl: $(median "$PATH") ms"
echo "With renames alone: $(median "$PWD/tools") ms"
