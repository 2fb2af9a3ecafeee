# shellcheck shell=bash disable=SC2154 # job.go sets homeboy, hosts and port

# The steps of the transfer benchmark. Each tool copies from/$1 to to/$1.
set -eo pipefail

make_samples() {
  mkdir -p from/tree
  head -c 500000000 /dev/urandom >from/file
  for folder in {1..100}; do
    mkdir "from/tree/$folder"
    head -c $((50 * 4096)) /dev/urandom | split -b 4096 - "from/tree/$folder/"
  done
  "$homeboy" server create web --host "$hosts" --user "$(id -un)" --port "$port"
}

clear_copy() { rm -rf to && mkdir to; }
verify_copy() { diff -rq "from/$1" "to/$1"; }

remotely() { ssh -F "$HOMEBOY_SSH_CONFIG" "$hosts" "$@"; }

push_homeboy() { exec "$homeboy" transfer "from/$1" "web:$PWD/to/$1"; }
pull_homeboy() { exec "$homeboy" transfer -r "web:$PWD/from/$1" "to/$1"; }
push_scp() { scp -qr -F "$HOMEBOY_SSH_CONFIG" "from/$1" "$hosts:$PWD/to/"; }
pull_scp() { scp -qr -F "$HOMEBOY_SSH_CONFIG" "$hosts:$PWD/from/$1" to/; }
push_tar() { tar -C from -cf - "$1" | remotely tar -C "$PWD/to" -xf -; }
pull_tar() { remotely tar -C "$PWD/from" -cf - "$1" | tar -C to -xf -; }
