#!/bin/sh
# Times db copy beside mariadb-dump piped into mariadb, on a real sshd on
# loopback, and measures the client's memory. See docs/performance.md.
#   [MEGABYTES=200] [RUNS=3] bench/database.sh [BINARY]
set -eu

go run ./bench/fleet -homeboy "${1:-bin/homeboy}" -database "${MEGABYTES:-200}" -runs "${RUNS:-3}"
