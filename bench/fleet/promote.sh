# shellcheck shell=bash disable=SC2154 # job.go sets homeboy, hosts and port

# register_staging: the source is one more site on the first host, behind the same link.
register_staging() {
  "$homeboy" project create staging --server-id "server-${hosts%% *}" --base-path "$PWD/staging"
  "$homeboy" project components add staging shop
  mkdir -p staging/plugins
}

to_staging() { "$homeboy" deploy staging shop; }
by_promotion() { exec "$homeboy" promote shop --from staging --fleet all; }
