# shellcheck shell=bash disable=SC2154 # job.go sets homeboy, hosts and port

# The steps of the database benchmark. Each tool copies the site "live" to "staging".

sql() { mariadb --no-defaults --socket="$PWD/db.sock" --user=root --default-character-set=utf8mb4 -N "$@"; }

# serve_database has MariaDB's own settings, since a starved server would hide the client's cost.
serve_database() {
  set -- --no-defaults --datadir="$PWD/db" --tmpdir="$PWD" --user="$(id -un)"
  mariadb-install-db "$@" --skip-test-db --auth-root-authentication-method=normal
  PATH=$PATH:/usr/sbin exec mariadbd "$@" --skip-networking --socket="$PWD/db.sock"
}

register_databases() {
  for _ in {1..600}; do
    sql -e 'SELECT 1' && break
    sleep 0.1
  done
  "$homeboy" server create web --host "$hosts" --user "$(id -un)" --port "$port"
  for site in live staging; do
    sql -e "GRANT ALL ON $site.* TO $site@localhost IDENTIFIED BY 'secret'"
    mkdir -p "www/$site"
    cat >"www/$site/wp-config.php" <<END
<?php
define('DB_NAME', '$site'); define('DB_USER', '$site'); define('DB_PASSWORD', 'secret'); define('DB_HOST', 'localhost:$PWD/db.sock');
\$table_prefix = 'wp_';
END
    "$homeboy" project create "$site" "$site.example.com" --server-id web --base-path "$PWD/www/$site"
  done
}

# empty_site SITE
empty_site() {
  sql <<END
DROP DATABASE IF EXISTS $1; CREATE DATABASE $1 CHARSET utf8mb4; USE $1;
CREATE TABLE wp_options (option_id serial, option_name varchar(191) UNIQUE, option_value longtext);
CREATE TABLE wp_users (ID serial, user_login varchar(60));
CREATE TABLE wp_usermeta (umeta_id serial, user_id bigint, meta_key varchar(255), meta_value longtext);
CREATE TABLE wp_posts (ID bigint PRIMARY KEY, post_date datetime, post_content longtext, post_title text, post_status varchar(20),
  post_name varchar(200), guid varchar(255), KEY (post_name(191)), KEY (post_status, post_date, ID));
CREATE TABLE wp_postmeta (meta_id bigint PRIMARY KEY, post_id bigint, meta_key varchar(255), meta_value longtext,
  KEY (post_id), KEY (meta_key(191)));
INSERT INTO wp_options VALUES (1, 'home', 'https://$1.example.com'), (2, 'siteurl', 'https://$1.example.com');
END
}

# fill_live KILOBYTES: a post and its ten fields dump to about 4 kB. Every other post
# has a link, and one field in ten is serialized around an address.
fill_live() {
  empty_site live
  sql live <<END
INSERT INTO wp_posts SELECT seq, '2026-01-01' + INTERVAL seq MINUTE,
  CONCAT((SELECT GROUP_CONCAT('<p class="text">Crème brûlée isn''t sold before eight. ', SHA1(post.seq * 31 + line.seq), ' is today''s batch.</p>'
    SEPARATOR '\n') FROM seq_1_to_24 line), IF(seq % 2, '', '<a href="https://live.example.com/menu/">Menu</a>')),
  CONCAT('Post ', seq), 'publish', MD5(seq), CONCAT('https://live.example.com/?p=', seq) FROM seq_1_to_$(($1 / 4)) post;
INSERT INTO wp_postmeta SELECT seq, seq DIV 10, CONCAT('_field_', seq % 10),
  IF(seq % 10, SHA2(seq, 256), CONCAT('a:2:{s:3:"url";s:61:"https://live.example.com/', MD5(seq), '.png";s:5:"width";i:640;}'))
  FROM seq_1_to_$(($1 * 10 / 4));
END
}

report_size() {
  echo "A dump of $(($(mariadb-dump --no-defaults --socket="$PWD/db.sock" --user=root live | wc -c) / 1000000)) MB" >&3
}

# The backups go under the benchmark's folder.
copy_homeboy() { HOME=$PWD XDG_DATA_HOME=$PWD/data exec "$homeboy" db copy live staging --yes; }

copy_pipe() {
  set -- --no-defaults --socket="$PWD/db.sock" --user=root --default-character-set=utf8mb4
  remotely mariadb-dump "$@" --single-transaction live | remotely mariadb "$@" staging
}

# verify_rows SITE: staging has all the rows, with the address of SITE in sound serialized values.
verify_rows() {
  local count='SELECT COUNT(*), SUM(meta_value LIKE' address=https://$1.example.com/
  test "$(sql staging -e "$count '%s:$((${#address} + 36)):\"$address%') FROM wp_postmeta; SELECT COUNT(*) FROM wp_posts")" = \
    "$(sql live -e "$count 'a:2:%') FROM wp_postmeta; SELECT COUNT(*) FROM wp_posts")"
}
