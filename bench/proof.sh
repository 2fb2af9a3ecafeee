#!/bin/sh
# Times what the proof adds to a healthy deploy to a real WordPress site, with a
# round trip of 50 ms for both SSH and HTTP. See docs/performance.md.
#   bench/proof.sh [BINARY]
set -eu

go run ./bench/fleet -homeboy "${1:-bin/homeboy}" -proof -hosts 1 -runs "${RUNS:-9}"
