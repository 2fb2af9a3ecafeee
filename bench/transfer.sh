#!/bin/sh
# Times transfers beside scp and tar over ssh, on a real sshd on loopback, and
# measures the client's memory. See docs/performance.md.
#   bench/transfer.sh [BINARY]
set -eu

go run ./bench/fleet -homeboy "${1:-bin/homeboy}" -transfer -runs "${RUNS:-3}"
