# shellcheck shell=bash disable=SC2154 # job.go sets homeboy, hosts, port and copies

# The steps of the deploy benchmark. Each runs in its scratch folder.
set -eo pipefail
export GIT_CONFIG_GLOBAL=/dev/null GIT_AUTHOR_NAME=Bench GIT_AUTHOR_EMAIL=bench@example.test
export GIT_COMMITTER_NAME=Bench GIT_COMMITTER_EMAIL=bench@example.test

# The sample tree is the Go toolchain's src/net: about 415 files and 3.9 MB.
make_component() {
  mkdir shop
  for ((copy = 1; copy <= copies; copy++)); do cp -R "$(go env GOROOT)/src/net" "shop/net$copy"; done
  chmod -R u+w shop
  echo /build >shop/.gitignore
  git init -q --bare origin.git
  git init -q -b main shop
  git -C shop remote add origin ../origin.git
}

add_gigabyte() {
  for part in 1 2 3 4; do head -c 250000000 /dev/urandom >"shop/part$part.bin"; done
  echo '*.bin' >>shop/.gitignore
}

register() {
  "$homeboy" component create --local-path shop --remote-path plugins/shop --build-artifact build/shop.zip \
    --build-command true --version-target 'shop.php::Version: ([0-9.]+)'
  "$homeboy" fleet create all
  for host in $hosts; do
    "$homeboy" server create "server-$host" --host "$host" --user "$(id -un)" --port "$port"
    "$homeboy" project create "site-$host" --server-id "server-$host" --base-path "$PWD/www/$host"
    "$homeboy" project components add "site-$host" shop
    "$homeboy" fleet add all --project "site-$host"
  done
}

empty_targets() {
  rm -rf www
  for host in $hosts; do mkdir -p "www/$host/plugins/shop"; done
}

# release: edit three files, and pack them as a zip for Homeboy and a tree for rsync.
release() (
  cd shop
  version=1.0.$(git tag | wc -l)
  echo "<?php // Version: $version" >shop.php
  echo "// $version" | tee -a net1/ip.go >>net1/http/client.go
  git add -A
  git commit -qm "$version"
  git tag "v$version"
  git push -q --tags -u origin main
  mkdir -p build
  git archive -o build/shop.zip HEAD
  [ ! -e part1.bin ] || zip -q0 build/shop.zip ./*.bin
  rm -rf ../tree
  unzip -q build/shop.zip -d ../tree
)

on_all_hosts() { tr ' ' '\n' <<<"$hosts" | xargs -P0 -I@ "$@"; }

by_ssh() { on_all_hosts ssh -F "$HOMEBOY_SSH_CONFIG" @ true; }
by_rsync() { on_all_hosts rsync -rlpcz --delete -e "ssh -F $HOMEBOY_SSH_CONFIG" tree/ "@:$PWD/www/@/plugins/shop/"; }
by_homeboy() { exec "$homeboy" deploy shop --fleet all; }
check_by_homeboy() { exec "$homeboy" fleet check all >check.json; }

verify() { for host in $hosts; do diff -rq tree "www/$host/plugins/shop"; done; }
verify_check() { jq -e '.data.summary | .components_up_to_date == .total_projects' check.json; }
