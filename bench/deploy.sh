#!/bin/sh
# Times deploys beside rsync and ssh, counts what they cost a host, repeats them at
# ten times the hosts and the files, and measures the client's memory. Debian's
# wordpress package is fetched once, into BENCH_CACHE. See docs/performance.md.
#   bench/deploy.sh [BINARY]
set -eu

fleet() { go run ./bench/fleet -homeboy "$binary" "$@" && echo; }

binary=${1:-bin/homeboy}
fetched=${BENCH_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/homeboy-bench}
wordpress=$fetched/wordpress/usr/share/wordpress

if [ ! -d "$wordpress" ]; then
  scratch=$(mktemp -d)
  trap 'rm -rf "$scratch"' EXIT
  (cd "$scratch" && apt-get download -qq wordpress && dpkg-deb -x wordpress_*.deb unpacked)
  mkdir -p "$fetched"
  mv "$scratch/unpacked" "$fetched/wordpress"
fi

fleet -runs 3
fleet -hosts 1 -tree "$wordpress" -processes -runs 3
fleet -hosts 1 -preserved 50000 -runs 5
fleet -hosts 200 -runs 1
fleet -copies 10 -runs 1
fleet -gigabyte -hosts 1 -rtt 0 -mbit 0
