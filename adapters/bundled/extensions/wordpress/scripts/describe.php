<?php
// Runs on the server, never as root. It loads a site's config and database, but
// no plugin or theme, and says what it learns in lines that start with "homeboy:".

// A config may build addresses from the request, and there is none.
const HOMEBOY_NO_HOST = 'homeboy.invalid';

function homeboy_say($key, $value)
{
    // Not echo, since the site may have started a buffer. The stream opens only once.
    static $out;
    $out = $out ?: fopen('php://stdout', 'w');
    fwrite($out, "\nhomeboy:$key " . preg_replace('/[\x00-\x1f]+/', ' ', (string) $value) . "\n");
}

function homeboy_option($prefix, $name)
{
    global $wpdb;
    return $wpdb->get_var("SELECT option_value FROM `{$prefix}options` WHERE option_name = '$name'");
}

function homeboy_sub_sites($prefix)
{
    global $wpdb;
    $main = defined('BLOG_ID_CURRENT_SITE') ? (int) BLOG_ID_CURRENT_SITE : 1;
    $sites = $wpdb->get_results("SELECT blog_id, domain, path FROM `{$prefix}blogs` WHERE deleted = 0 AND spam = 0 ORDER BY blog_id = $main DESC, blog_id");
    foreach ((array) $sites as $site) {
        $name = homeboy_option($site->blog_id > 1 ? $prefix . $site->blog_id . '_' : $prefix, 'blogname');
        homeboy_say('sub_site', "$site->blog_id $site->domain$site->path $name");
    }
}

function homeboy_describe()
{
    global $wpdb, $table_prefix;
    foreach (array('WP_CONTENT_DIR' => 'wp-content', 'WP_PLUGIN_DIR' => 'wp-content/plugins', 'WPMU_PLUGIN_DIR' => 'wp-content/mu-plugins') as $constant => $usual) {
        if (defined($constant) && is_dir(constant($constant))) {
            homeboy_say('folder', $usual . ' ' . constant($constant));
        }
    }
    // A network changes $table_prefix to that of the current site.
    $prefix = empty($wpdb->base_prefix) ? (string) $table_prefix : $wpdb->base_prefix;
    if (!preg_match('/^\w+$/', $prefix)) {
        return homeboy_say('problem', 'its wp-config.php does not load');
    }
    homeboy_say('table_prefix', $prefix);
    $home = '';
    if (empty($wpdb->ready)) {
        homeboy_say('problem', 'its database does not answer');
    } else {
        $wpdb->suppress_errors();
        $home = homeboy_option($prefix, 'home');
        homeboy_say('name', homeboy_option($prefix, 'blogname'));
        if (is_multisite()) {
            homeboy_sub_sites($prefix);
        }
    }
    homeboy_say('domain', defined('WP_HOME') && WP_HOME && strpos(WP_HOME, HOMEBOY_NO_HOST) === false ? WP_HOME : $home);
}

$homeboy_site = getenv('HOMEBOY_SITE_PATH');
if (!@chdir($homeboy_site)) {
    homeboy_say('problem', 'its owner cannot enter its folder, and it is never loaded as root');
    exit;
}
$_SERVER += array('HTTP_HOST' => HOMEBOY_NO_HOST, 'SERVER_NAME' => HOMEBOY_NO_HOST, 'REQUEST_URI' => '/', 'REQUEST_METHOD' => 'GET');
// Nothing is written on the server, not even a line in a log.
ini_set('log_errors', '0');
ini_set('default_socket_timeout', '10');
define('SHORTINIT', true);
// A network exits when it does not know the host, by when all that is needed has loaded.
register_shutdown_function('homeboy_describe');
require "$homeboy_site/wp-load.php";
