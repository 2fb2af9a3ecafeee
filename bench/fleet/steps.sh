# shellcheck shell=bash disable=SC2154 # job.go sets homeboy, hosts, port, tree and copies

# The steps of the deploy benchmark. Each runs in its scratch folder.
set -eo pipefail
export GIT_CONFIG_GLOBAL=/dev/null GIT_AUTHOR_NAME=Bench GIT_AUTHOR_EMAIL=bench@example.test
export GIT_COMMITTER_NAME=Bench GIT_COMMITTER_EMAIL=bench@example.test

# The sample tree is the Go toolchain's src/net: about 415 files and 3.9 MB.
make_component() {
  mkdir shop
  for ((copy = 1; copy <= copies; copy++)); do cp -R "${tree:-$(go env GOROOT)/src/net}/." "shop/copy$copy"; done
  chmod -R u+w shop
  find shop -type l -delete # Debian's lead into other packages
  (cd shop && find copy1 -type f \( -name '*.go' -o -name '*.php' \)) | LC_ALL=C sort |
    awk '{ name[NR] = $0 } END { print name[int(NR / 3) + 1]; print name[int(2 * NR / 3) + 1] }' >edited
  echo /build >shop/.gitignore
  git init -q --bare origin.git
  git init -q -b main shop
  git -C shop remote add origin ../origin.git
}

add_gigabyte() {
  for part in 1 2 3 4; do head -c 250000000 /dev/urandom >"shop/part$part.bin"; done
  echo '*.bin' >>shop/.gitignore
}

register_component() {
  "$homeboy" component create --local-path shop --remote-path plugins/shop --build-artifact build/shop.zip \
    --build-command true --version-target 'shop.php::Version: ([0-9.]+)'
}

register() {
  register_component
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
  while read -r file; do echo "// $version" >>"$file"; done <../edited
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

# four_deploys STEP...: after a first deploy, makes the next one the sixth, by
# which time old releases are being pruned.
four_deploys() {
  for _ in 1 2 3 4; do
    release
    ("$@")
  done
}

inodes_in() { find "$1" -mindepth 1 -printf '%i\n' | sort -u | wc -l; }
count_inodes() { echo "$(inodes_in "www/${hosts%% *}") $(inodes_in tree) $(find tree -type f | wc -l)" >inodes; }

# The reports go to descriptor 3.
report_tree() {
  awk '{ printf "A host holds %d inodes after the sixth deploy: %.2f times the %d of the tree, which has %d files\n", $1, $1 / $2, $2, $3 }' inodes >&3
}

# report_processes TOOL: traces the login shell of each host through one more change.
report_processes() {
  empty_targets
  release
  ("by_$1")
  four_deploys "by_$1"
  release
  rm -rf traces && mkdir traces
  cat >traced.sh <<END
exec flock -s '$PWD/traces' strace -ff -qq -e trace=process -o '$PWD/traces/pid' "\$SHELL" -c "\$SSH_ORIGINAL_COMMAND"
END
  echo "command=\"exec sh '$PWD/traced.sh'\" $(cat client.pub)" >traced.pub
  ("by_$1")
  rm traced.pub
  flock traces true # the last trace is complete
  verify
  # There is a file for each process and thread, the login shell included.
  awk -v tool="$1" -v hosts="$(wc -w <<<"$hosts")" '
    /^clone.*CLONE_THREAD.* = [1-9]/ { threads++ }
    /^execve.* = 0$/ { programs++ }
    END { printf "On a host, for the change by %s: %g processes created, %g programs executed\n", tool, (ARGC - 1 - threads) / hosts, programs / hosts }
  ' traces/* >&3
}

# make_local_sites COUNT: "full" has so many preserved files and "bare" none. Each
# has had five deploys.
make_local_sites() {
  register_component
  "$homeboy" component set shop --json '{"preserve": ["uploads"]}'
  "$homeboy" server create here --host localhost --user "$(id -un)"
  release
  for site in bare full; do
    mkdir -p "www/$site/plugins"
    "$homeboy" project create "$site" --server-id here --base-path "$PWD/www/$site"
    "$homeboy" project components add "$site" shop
    (locally "$site")
  done
  mkdir -p www/full/plugins/shop/uploads/{0..99}
  seq "$1" | awk '{ print "www/full/plugins/shop/uploads/" $1 % 100 "/" $1 ".jpg" }' | tee uploads | xargs touch
  four_deploys to_both
}

locally() { HOMEBOY_SSH_CONFIG=/dev/null exec "$homeboy" deploy "$1" shop; }
to_both() { (locally bare) && locally full; }

verify_local() {
  diff -rq -x uploads tree "www/$1/plugins/shop"
  xargs ls -d <uploads >/dev/null
}
