#!/bin/sh
# Times deploys beside rsync and ssh, then at ten times the hosts and the files,
# and measures the client's memory. See docs/performance.md.
#   bench/deploy.sh [BINARY]
set -eu

fleet() { go run ./bench/fleet -homeboy "$binary" "$@"; }

binary=${1:-bin/homeboy}
fleet -runs 3
fleet -hosts 200 -runs 1
fleet -copies 10 -runs 1
fleet -gigabyte -hosts 1 -rtt 0 -mbit 0
