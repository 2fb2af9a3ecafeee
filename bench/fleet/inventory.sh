# shellcheck shell=bash disable=SC2154 # job.go sets homeboy, hosts and port

# The steps of the inventory's benchmark. Every host has the same site, with 20 plugins.

# register_sites DOMAIN
register_sites() {
  for n in $(seq 20); do
    mkdir "site/wp-content/plugins/plugin-$n"
    printf '<?php\n// Plugin Name: Plugin %s\n// Version: 1.0.%s\n' "$n" "$n" >"site/wp-content/plugins/plugin-$n/main.php"
  done
  "$homeboy" extension install wordpress
  "$homeboy" fleet create all
  for host in $hosts; do
    n=${host##*.}
    "$homeboy" server create "server-$n" --host "$host" --user "$(id -un)" --port "$port"
    "$homeboy" project create "site-$n" "$1" --server-id "server-$n" --base-path "$PWD/site"
    "$homeboy" project set "site-$n" --json '{"extensions": {"wordpress": {}}}'
    "$homeboy" fleet add all --project "site-$n"
  done
}

list_by_homeboy() { exec "$homeboy" fleet inventory all --format json >listed.json; }
verify_list_by_homeboy() { jq -e 'all(.data.projects[]; .items | length == 23)' listed.json; }

list_by_ssh() {
  for host in $hosts; do
    ssh -F "$HOMEBOY_SSH_CONFIG" "$host" "HOMEBOY_BASE_PATH='$PWD/site' php -d pcov.enabled=0 -d xdebug.mode=off" \
      <"$HOMEBOY_CONFIG_DIR/extensions/wordpress/scripts/inventory.php" >"listed-$host" &
  done
  wait
}

verify_list_by_ssh() {
  for host in $hosts; do [ "$(grep -c '^homeboy:item' "listed-$host")" = 23 ]; done
}
