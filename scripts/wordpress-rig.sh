#!/bin/sh
# Real WordPress sites for the tests and the benchmark: Debian's wordpress behind
# nginx and php-fpm, on MariaDB. Under root they belong to, and run as, www-data.
#
#   wordpress-rig.sh shared DIR         MariaDB, and an installed site to clone
#   wordpress-rig.sh site SHARED DIR    one site with its own nginx and php-fpm
#
# Each prints "ready", and runs until its input ends, so it cannot outlive its
# caller. Then it removes DIR. A site takes these variables:
#
#   ROOT, URL      its folder and its address
#   LISTEN         for nginx, which takes over descriptor 3 if NGINX is "3;"
#   NAME, PREFIX   of its database and tables
#   LAYOUT         classic, network (with the sub-site /sub/), bedrock, or none for PHP alone
#   PHP_SETTINGS   lines for the web server's php.ini
#   WP_CONFIG      lines for wp-config.php
#   NGINX_SERVER   lines for nginx's server block, where the cache zone "pages" is known
set -eu
PATH=$PATH:/usr/sbin
umask 022

started=''
finish() {
	# shellcheck disable=SC2086 # One word for each process.
	[ -z "$started" ] || kill $started 2>/dev/null || :
	wait
	rm -rf "$dir"
}

as_web() { [ "$(id -u)" != 0 ] || chown -R www-data: "$@"; }
sql() { mariadb --no-defaults --socket="$shared/db.sock" --user=root --default-character-set=utf8mb4 "$@"; }

# await LOG COMMAND...: until it works, as long as the process that was started last lives.
await() {
	log=$1
	shift
	until "$@" >/dev/null 2>&1; do
		kill -0 "${started##* }" 2>/dev/null || { cat "$log" >&2 && exit 1; }
		sleep 0.02
	done
}

# settings NAME PREFIX: makes a database, and prints the lines that lead to it.
settings() {
	sql -e "CREATE DATABASE $1; GRANT ALL ON $1.* TO $1@localhost IDENTIFIED BY 'pa\$\$ word'"
	cat <<-END
		<?php
		define( 'DB_NAME', '$1' );
		define( 'DB_USER', '$1' );
		define( 'DB_PASSWORD', 'pa\$\$ word' );
		define( 'DB_HOST', 'localhost:$shared/db.sock' );
		define( 'DB_CHARSET', 'utf8mb4' );
		define( 'WP_HTTP_BLOCK_EXTERNAL', true );
		define( 'DISABLE_WP_CRON', true );
		\$table_prefix = '$2';
		${WP_CONFIG-}
	END
}

boot() { printf '%s\n' "defined( 'ABSPATH' ) || define( 'ABSPATH', __DIR__ . '/' );" "require_once ABSPATH . 'wp-settings.php';"; }

start_database() {
	set -- --no-defaults --datadir="$dir/db" --tmpdir="$dir" --innodb-log-file-size=8M --innodb-buffer-pool-size=32M \
		--innodb-flush-log-at-trx-commit=0 --innodb-file-per-table=0 --debug-no-sync
	[ "$(id -u)" != 0 ] || set -- "$@" --user=root
	mariadb-install-db "$@" --skip-test-db --auth-root-authentication-method=normal >"$dir/db.log" 2>&1 || { cat "$dir/db.log" >&2 && exit 1; }
	mariadbd "$@" --skip-networking --socket="$dir/db.sock" >"$dir/db.log" 2>&1 &
	started="$started $!"
	await "$dir/db.log" sql -e 'SELECT 1'
}

# shellcheck disable=SC2016 # The variables are PHP's.
install_original() {
	original=$dir/original
	mkdir -p "$original/wp-content/themes/plain" "$original/wp-content/plugins"
	cp -RL /usr/share/wordpress/*.php /usr/share/wordpress/wp-admin /usr/share/wordpress/wp-includes "$original"
	printf '/*\nTheme Name: Plain\nVersion: 1.0.0\n*/\n' >"$original/wp-content/themes/plain/style.css"
	cat >"$original/wp-content/themes/plain/index.php" <<-'END'
		<html><head><?php wp_head(); ?></head><body><h1><?php bloginfo( 'name' ); ?></h1>
		<?php while ( have_posts() ) { the_post(); the_content(); } wp_footer(); ?>
		</body></html>
	END
	{ settings original wp_ && boot; } >"$original/wp-config.php"
	# It would send a mail, and try pretty links with a request.
	php -r 'define("WP_INSTALLING", true); define("WP_SITEURL", "http://127.0.0.1");
		function wp_new_blog_notification() {}
		require "$argv[1]/wp-load.php"; require ABSPATH . "wp-admin/includes/upgrade.php";
		add_filter("pre_http_request", function () { return new WP_Error(); });
		wp_install("A site", "admin", "admin@example.test", false, "", "secret"); switch_theme("plain");' "$original" >&2
	mariadb-dump --no-defaults --socket="$dir/db.sock" --user=root original >"$dir/original.sql"
	rm "$original/wp-config.php"
	as_web "$original"
}

# clone CORE CONTENT CORE_URL: the two large folders are hard links, so change no file in them.
clone() {
	mkdir -p "$1"
	cp "$shared/original"/*.php "$1"
	cp -R "$shared/original/wp-content" "$2"
	cp -al "$shared/original/wp-admin" "$shared/original/wp-includes" "$1"
	{
		sed "s/\([\`']\)wp_\([a-z_]*\`\|user_roles\|capabilities\|user_level\)/\1$PREFIX\2/g" "$shared/original.sql"
		echo "UPDATE ${PREFIX}options SET option_value = IF(option_name = 'home', '$URL', '$3') WHERE option_name IN ('home', 'siteurl');"
	} | sql "$NAME"
}

make_classic() {
	{ settings "$NAME" "$PREFIX" && boot; } >"$ROOT/wp-config.php"
	clone "$ROOT" "$ROOT/wp-content" "$URL"
}

# shellcheck disable=SC2016 # The variables are PHP's.
make_network() {
	make_classic
	host=${URL#*://}
	php -r 'define("WP_INSTALLING_NETWORK", true); require "$argv[1]/wp-load.php"; require ABSPATH . "wp-admin/includes/upgrade.php";
		foreach ($wpdb->tables("ms_global") as $table => $name) { $wpdb->$table = $name; }
		install_network(); populate_network(1, $argv[2], "admin@example.test", "A network", "/", false);' "$ROOT" "$host" >&2
	sed -i "1a define( 'MULTISITE', true );\ndefine( 'SUBDOMAIN_INSTALL', false );\ndefine( 'DOMAIN_CURRENT_SITE', '$host' );\ndefine( 'PATH_CURRENT_SITE', '/' );" "$ROOT/wp-config.php"
	# Without the filters, since one of them drops the port's colon.
	php -r '$_SERVER["HTTP_HOST"] = $argv[2]; require "$argv[1]/wp-load.php"; remove_all_filters("wp_normalize_site_data");
		switch_to_blog(wp_insert_site(["domain" => $argv[2], "path" => "/sub/", "title" => "A sub-site", "user_id" => 1])); switch_theme("plain");' "$ROOT" "$host" >&2
}

make_bedrock() {
	served=$ROOT/web
	mkdir "$ROOT/config" "$served"
	{
		settings "$NAME" "$PREFIX"
		echo "define( 'WP_HOME', '$URL' ); define( 'WP_SITEURL', '$URL/wp' );"
		echo "define( 'WP_CONTENT_DIR', dirname( __DIR__ ) . '/web/app' ); define( 'WP_CONTENT_URL', '$URL/app' );"
	} >"$ROOT/config/application.php"
	printf "DB_NAME='%s'\nDB_USER='%s'\nDB_PREFIX='%s'\nWP_HOME='%s'\n" "$NAME" "$NAME" "$PREFIX" "$URL" >"$ROOT/.env"
	echo 'path: web/wp' >"$ROOT/wp-cli.yml"
	{ echo "<?php require_once dirname( __DIR__ ) . '/config/application.php';" && boot; } >"$served/wp-config.php"
	echo "<?php define( 'WP_USE_THEMES', true ); require __DIR__ . '/wp/wp-blog-header.php';" >"$served/index.php"
	clone "$served/wp" "$served/app" "$URL/wp"
}

make_none() { :; }

start_php() {
	# PHP would cache no file in its first two seconds, which is all that a test waits.
	printf '%s\n' 'opcache.file_update_protection=0' 'pcov.enabled=0' 'display_errors=0' 'log_errors=1' 'sendmail_path=true' "${PHP_SETTINGS-}" >"$dir/php.ini"
	printf '%s\n' '[global]' "error_log=$dir/php.log" '[site]' 'user=www-data' "listen=$dir/php.sock" 'listen.mode=0666' \
		'pm=static' 'pm.max_children=4' >"$dir/fpm.conf"
	"/usr/sbin/php-fpm$(php -r 'echo PHP_MAJOR_VERSION, ".", PHP_MINOR_VERSION;')" -F -c "$dir/php.ini" -y "$dir/fpm.conf" 3>&- >>"$dir/php.log" 2>&1 &
	started="$started $!"
	await "$dir/php.log" test -S "$dir/php.sock"
}

start_nginx() {
	cat >"$dir/nginx.conf" <<-END
		daemon off; user www-data; pid nginx.pid; events {}
		http {
			access_log access.log;
			client_body_temp_path body; fastcgi_temp_path fastcgi; proxy_temp_path proxy; scgi_temp_path scgi; uwsgi_temp_path uwsgi;
			fastcgi_cache_path pages keys_zone=pages:1m;
			server {
				listen $LISTEN; root "$served"; index index.php;
				rewrite ^/sub(/wp-.*) \$1;
				${NGINX_SERVER-}
				location / { try_files \$uri \$uri/ /index.php?\$args; }
				location ~ \.php\$ {
					try_files \$uri =404;
					include /etc/nginx/fastcgi.conf; fastcgi_param HTTP_HOST \$http_host; fastcgi_pass unix:$dir/php.sock;
				}
			}
		}
	END
	nginx -p "$dir" -e nginx.log -c nginx.conf >>"$dir/nginx.log" 2>&1 &
	started="$started $!"
	await "$dir/nginx.log" test -s "$dir/nginx.pid"
}

shared=$2 dir=${3:-$2}
trap finish EXIT
trap exit HUP INT TERM PIPE
chmod 755 "$dir"
if [ "$1" = shared ]; then
	start_database
	install_original
else
	served=$ROOT
	mkdir -p "$ROOT"
	"make_${LAYOUT:-classic}"
	# The shared files are the web server's already, and a chown would change their times for every site.
	[ "$(id -u)" != 0 ] || find "$ROOT" -user 0 -exec chown -h www-data: {} +
	start_php
	start_nginx
fi
echo ready
while read -r _; do :; done
