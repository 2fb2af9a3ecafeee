#!/bin/sh
# Times a promotion to 20 hosts beside a deploy of the same files. See docs/performance.md.
#   bench/promote.sh [BINARY]
set -eu

go run ./bench/fleet -homeboy "${1:-bin/homeboy}" -promote -runs "${RUNS:-5}"
