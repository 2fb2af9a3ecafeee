<?php
// Runs a site's wp-config.php and nothing of WordPress, and prints what it sets as a query string.

function homeboy_report()
{
    $said = array('socket' => (string) ini_get('mysqli.default_socket'));
    $names = 'DB_NAME DB_USER DB_PASSWORD DB_HOST WP_HOME WP_SITEURL WP_CONTENT_DIR WP_CONTENT_URL MULTISITE DOMAIN_CURRENT_SITE PATH_CURRENT_SITE';
    foreach (explode(' ', $names) as $name) {
        if (defined($name)) {
            $said[$name] = (string) constant($name);
        }
    }
    if (isset($GLOBALS['table_prefix'])) {
        $said['table_prefix'] = (string) $GLOBALS['table_prefix'];
    }
    // Not echo, since the config may have started a buffer.
    file_put_contents('php://stdout', "\nhomeboy:config " . http_build_query($said, '', '&') . "\n");
}

$_SERVER += array('HTTP_HOST' => 'homeboy.invalid', 'SERVER_NAME' => 'homeboy.invalid', 'REQUEST_URI' => '/', 'REQUEST_METHOD' => 'GET');
ini_set('log_errors', '0');
error_reporting(0);
define('ABSPATH', getenv('HOMEBOY_CORE') . '/');
// wp-settings.php now stops at the first file that it requires, and a config that turns logging on logs none of that.
define('WPINC', 'homeboy-stops-here');
set_error_handler(function ($level, $message, $file) {
    if (basename($file) === 'wp-settings.php') {
        exit;
    }
});
register_shutdown_function('homeboy_report');
chdir(ABSPATH);
require getenv('HOMEBOY_CONFIG');
