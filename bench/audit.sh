#!/usr/bin/env bash
# Times the audit of WordPress, with an empty cache and a full one, beside jscpd's
# search for duplicates alone, and prints ratios. Needs bash 5, npm and apt-get.
# jscpd and Debian's wordpress package are fetched once, into BENCH_CACHE.
#   bench/audit.sh [BINARY] [ROUNDS]
set -euo pipefail
export LC_ALL=C

binary=$(realpath "${1:-bin/homeboy}")
rounds=${2:-3}
fetched=${BENCH_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/homeboy-bench}
jscpd=$fetched/jscpd/node_modules/.bin/jscpd
wordpress=$fetched/wordpress/usr/share/wordpress
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

mkdir -p "$fetched"
[[ -x $jscpd ]] || npm install --silent --no-audit --no-fund --prefix "$fetched/jscpd" jscpd@5
if [[ ! -d $wordpress ]]; then
  apt-get download -qq wordpress
  dpkg-deb -x wordpress_*.deb unpacked
  mv unpacked "$fetched/wordpress"
fi
export HOME=$scratch HOMEBOY_CONFIG_DIR=$scratch/config XDG_CACHE_HOME=$scratch/cache HOMEBOY_NO_UPDATE_CHECK=1

# copy_php FOLDER: the files that both tools read.
copy_php() {
  mkdir -p "$1"
  (cd "$wordpress" && find . -type f -name '*.php' -print0 | tar -c --null -T -) | tar -x -C "$1"
}

# sample NAME COMMAND...: note the microseconds and the peak KiB of one run.
sample() {
  local name=$1 start=${EPOCHREALTIME/./}
  shift
  # An audit with outliers exits 1.
  /usr/bin/time -q -f %M -o peak "$@" >"$name.out" 2>"$name.log" || (($? == 1)) || { cat "$name.log" "$name.out" >&2; exit 1; }
  echo "$((${EPOCHREALTIME/./} - start)) $(<peak)" >>"$name.times"
}

# audit NAME FOLDER
audit() {
  sample "$1" "$binary" --format json audit "$scratch/$2"
  jq -e '.data.summary.files_scanned > 0' "$1.out" >/dev/null || { cat "$1.out" >&2; exit 1; }
}

forget() { rm -rf "$XDG_CACHE_HOME" "$HOMEBOY_CONFIG_DIR"; }

median() { sort -n "$1.times" | awk '{ time[NR] = $1 } END { print time[int((NR + 1) / 2)] }'; }

# row LABEL NAME PEER GOAL
row() {
  awk -v label="$1" -v ours="$(median "$2")" -v peer="$(median "$3")" -v goal="$4" '
    $2 > peak { peak = $2 }
    END { printf "%-30s %8.2f %8d %7.2f  %s\n", label, ours / 1e6, peak / 1024, ours / peer, goal }' "$2.times"
}

copy_php php
cp -R "$wordpress" whole
# Variables are renamed in each copy, which makes its functions near duplicates of
# nine others. With the functions renamed too, it is mostly code of its own.
for copy in {0..9}; do
  copy_php "same/$copy"
  copy_php "copies/$copy"
  find "copies/$copy" -type f -exec sed -i -E "s/(\\\$[a-z_]+)/\\1$copy/g; s/\\\$this$copy/\$this/g; s/wp_/w${copy}_/g" {} +
done
cp -R copies tenfold
for copy in {0..9}; do
  find "tenfold/$copy" -type f -exec sed -i -E "s/([a-z])_([a-z])/\\1_$copy\\2/g; s/_${copy}once/_once/g" {} +
done

for ((round = 0; round < rounds; round++)); do
  sample jscpd "$jscpd" -f php --silent whole
  for tree in php whole; do
    forget
    audit "$tree-cold" $tree
    audit "$tree-cached" $tree
    cmp -s "$tree-cold.out" "$tree-cached.out" || { echo "The cached audit of $tree differs from the first" >&2; exit 1; }
  done
  for tree in tenfold copies same; do
    forget
    audit $tree $tree
  done
done

echo "WordPress, medians of $rounds runs. Cached runs gave the same bytes."
printf '%-30s %8s %8s %7s  %s\n' '' seconds 'peak MB' ratio goal
row 'jscpd -f php' jscpd jscpd ''
row 'PHP, empty cache' php-cold jscpd 'at most 1, in 300 MB'
row 'PHP, cached' php-cached jscpd 'at most 0.25'
row 'With JavaScript, empty cache' whole-cold jscpd 'at most 1, in 300 MB'
row 'With JavaScript, cached' whole-cached jscpd 'at most 0.25'
row 'Ten times the PHP, to once' tenfold php-cold 'at most 12'
row 'Ten near copies, to once' copies php-cold 'at most 12'
row 'Ten exact copies, to once' same php-cold 'at most 12'
