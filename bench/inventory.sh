#!/bin/sh
# Times the inventory of 20 hosts beside running the same PHP through ssh on all
# at once. See docs/performance.md.
#   bench/inventory.sh [BINARY]
set -eu

go run ./bench/fleet -homeboy "${1:-bin/homeboy}" -inventory -hosts "${HOSTS:-20}" -runs "${RUNS:-9}"
