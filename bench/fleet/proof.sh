# shellcheck shell=bash disable=SC2154 # job.go sets homeboy, hosts and port

# The steps of the proof's benchmark. Two projects name one site, and only one proves.

# make_plugin DOMAIN
make_plugin() {
  mkdir -p hours/dist
  release_plugin
  "$homeboy" extension install wordpress
  "$homeboy" component create --local-path hours --remote-path wp-content/plugins/hours --extension wordpress \
    --build-artifact dist --build-command true --version-target 'dist/hours.php::Version: ([0-9.]+)'
  "$homeboy" server create web --host "$hosts" --user "$(id -un)" --port "$port"
  for project in proved unproved; do
    "$homeboy" project create "$project" "$1" --server-id web --base-path "$PWD/site"
    "$homeboy" project components add "$project" hours
  done
  "$homeboy" project set unproved --json '{"prove": false}'
  (deploy_plugin proved)
  php -r 'require "site/wp-load.php"; update_option("active_plugins", ["hours/hours.php"]);'
}

release_plugin() {
  echo >>releases
  version=1.0.$(wc -l <releases)
  printf '<?php\n// Plugin Name: Hours\n// Version: %s\nadd_action("wp_footer", function () { echo "hours %s;"; });\n' "$version" "$version" >hours/dist/hours.php
}

deploy_plugin() { exec "$homeboy" deploy "$1" hours --force --format json >deployed.json; }

# verify_proved DOMAIN
verify_proved() {
  jq -e '.data.results[0].proof | length == 7 and all(.outcome == "passed")' deployed.json
  curl -fsS "http://$1/" | grep -F "hours 1.0.$(wc -l <releases);"
}

verify_unproved() { jq -e '.data.results[0] | .status == "deployed" and .proof == null' deployed.json; }
