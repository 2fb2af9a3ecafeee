# shellcheck shell=bash disable=SC2154 # job.go sets homeboy and port

# register_staging HOST: the source, which is in no fleet.
register_staging() {
  "$homeboy" server create server-staging --host "$1" --user "$(id -un)" --port "$port"
  "$homeboy" project create staging --server-id server-staging --base-path "$PWD/staging"
  "$homeboy" project components add staging shop
  mkdir -p staging/plugins
}

to_staging() { "$homeboy" deploy staging shop; }
by_promotion() { exec "$homeboy" promote shop --from staging --fleet all; }
