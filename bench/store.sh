#!/usr/bin/env bash
# Times `component show` and `component list` with 10, 1,000 and 10,000 records
# on both stores, and prints ratios. Needs bash 5.
#   bench/store.sh [BINARY] [ROUNDS]
set -euo pipefail
export LC_ALL=C

binary=$(realpath "${1:-bin/homeboy}")
rounds=${2:-21}
sizes=(10 1000 10000)
stores=(filesystem bolt)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
export HOME=$scratch XDG_CACHE_HOME=$scratch/cache HOMEBOY_NO_UPDATE_CHECK=1

# homeboy STORE SIZE ARG...
homeboy() {
  HOMEBOY_STORAGE=$1 HOMEBOY_CONFIG_DIR=$scratch/$2 "$binary" --format json "${@:3}"
}

# seed SIZE: fill both stores, and make sure that they list every record.
seed() {
  local size=$1 i store listed
  mkdir -p "$size/components"
  for ((i = 1; i <= size; i++)); do
    printf '{"local_path": "/srv/plugin-%d", "remote_path": "wp-content/plugins/plugin-%d"}\n' "$i" "$i" \
      >"$size/components/plugin-$i.json"
  done
  homeboy filesystem "$size" config migrate --to bolt >seed.log 2>&1 || { cat seed.log >&2; exit 1; }
  for store in "${stores[@]}"; do
    listed=$(homeboy "$store" "$size" component list | grep -o /srv/plugin- | wc -l)
    ((listed == size)) || { echo "$store lists $listed of $size records" >&2; exit 1; }
  done
}

# sample STORE SIZE VERB ARG...: note the microseconds that one run takes.
sample() {
  local start=${EPOCHREALTIME/./}
  homeboy "$1" "$2" component "${@:3}" >/dev/null
  echo $((${EPOCHREALTIME/./} - start)) >>"$1-$3-$2.times"
}

median() { sort -n "$1.times" | sed -n "$(((rounds + 1) / 2))p"; }

for size in "${sizes[@]}"; do seed "$size"; done

# Each round takes every case in turn, so that a busy moment slows them alike.
for ((round = 0; round < rounds; round++)); do
  for store in "${stores[@]}"; do
    for size in "${sizes[@]}"; do sample "$store" "$size" show plugin-5; done
    for size in "${sizes[@]}"; do sample "$store" "$size" list; done
  done
done

echo "Medians of $rounds runs. Goals: show 10000:10 at most 2; list 10000:1000 about 10 or less."
printf '%-11s %-8s %9s %9s %9s %9s %11s\n' store command 'ms at 10' 1000 10000 10000:10 10000:1000
for store in "${stores[@]}"; do
  for verb in show list; do
    echo "$store $verb $(median "$store-$verb-10") $(median "$store-$verb-1000") $(median "$store-$verb-10000")"
  done
done | awk '{ printf "%-11s %-8s %9.1f %9.1f %9.1f %9.2f %11.2f\n", $1, $2, $3/1000, $4/1000, $5/1000, $5/$3, $5/$4 }'
