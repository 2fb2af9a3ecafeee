<?php
// Loads a site for proof.sh, unless WP-CLI has, and renders HOMEBOY_URL if there
// is one. WordPress needs the global scope, hence the prefixes.

$GLOBALS['homeboy'] = array('done' => false, 'output' => '');

function homeboy_say($line) {
	echo "\nhomeboy:", str_replace(array("\r", "\n"), ' ', $line), "\n";
}

function homeboy_setting($name) {
	return isset($_SERVER["HOMEBOY_$name"]) ? $_SERVER["HOMEBOY_$name"] : (string) getenv("HOMEBOY_$name");
}

// The sub-sites that use the target while the main site does not. If the whole
// site is the target, as for a fleet's health, any of them will do.
function homeboy_other_sites() {
	$name = basename(homeboy_setting('INSTALL_DIR'));
	$uses = function ($id) use ($name) {
		$plugins = array_merge((array) get_blog_option($id, 'active_plugins'), array_keys((array) get_site_option('active_sitewide_plugins')));
		return in_array($name, array_merge(array_map('dirname', $plugins), array(get_blog_option($id, 'template'), get_blog_option($id, 'stylesheet'))), true);
	};
	$found = array();
	$whole = homeboy_setting('INSTALL_DIR') === homeboy_setting('BASE_PATH');
	if (is_multisite() && ($whole || !$uses(get_current_blog_id()))) {
		foreach (get_sites(array('fields' => 'ids', 'number' => 500, 'archived' => 0, 'deleted' => 0, 'spam' => 0)) as $id) {
			if ($whole ? count($found) < 10 && $id != get_current_blog_id() : count($found) < 3 && $uses($id)) {
				$found[] = $id;
			}
		}
	}
	return $found;
}

function homeboy_describe() {
	homeboy_say('runtime ' . PHP_MAJOR_VERSION . '.' . PHP_MINOR_VERSION);
	if (!defined('WP_CONTENT_URL') || !get_option('home')) {
		return;
	}
	// The options, since the filters of a plugin that has just crashed cannot be trusted.
	$core = rtrim(get_option('siteurl'), '/');
	homeboy_say('page home ' . rtrim(get_option('home'), '/') . '/');
	homeboy_say("page login $core/wp-login.php");
	homeboy_say("page ajax $core/wp-admin/admin-ajax.php?action=homeboy");
	// A theme has other templates for these than for its home page. Only the first run names pages.
	foreach ($GLOBALS['homeboy']['done'] && homeboy_setting('MEMO') === '' ? array('post', 'page') : array() as $type) {
		$newest = get_posts(array('post_type' => $type, 'numberposts' => 1, 'has_password' => false, 'exclude' => array((int) get_option('page_on_front'))));
		if ($newest) {
			// The scheme of a permalink follows that of this request, which is made up.
			homeboy_say("page $type " . set_url_scheme(get_permalink($newest[0]), parse_url(get_option('home'), PHP_URL_SCHEME)));
		}
	}
	homeboy_say("folder $core " . ABSPATH);
	homeboy_say('folder ' . WP_PLUGIN_URL . ' ' . WP_PLUGIN_DIR);
	homeboy_say('folder ' . WP_CONTENT_URL . ' ' . WP_CONTENT_DIR);
	foreach (homeboy_other_sites() as $id) {
		homeboy_say("page site-$id " . rtrim(get_blog_option($id, 'home'), '/') . '/');
	}
}

function homeboy_problem() {
	global $homeboy;
	$error = error_get_last();
	if ($error && $error['type'] & (E_ERROR | E_PARSE | E_CORE_ERROR | E_COMPILE_ERROR | E_USER_ERROR | E_RECOVERABLE_ERROR)) {
		// An uncaught error has its place and then a trace in its message.
		$message = preg_replace('/ in \S.*:\d+$/', '', strtok($error['message'], "\n"));
		return ($error['type'] === E_PARSE ? 'Parse' : 'Fatal') . " error: $message in {$error['file']} on line {$error['line']}";
	}
	if (isset($homeboy['died'])) {
		return 'WordPress stopped: ' . $homeboy['died'];
	}
	if ($homeboy['done'] || isset($homeboy['redirected']) || stripos($homeboy['output'], '</html>') !== false && did_action('wp_loaded')) {
		return '';
	}
	$shown = trim(preg_replace('/\s+/', ' ', strip_tags(preg_replace('#<(style|script).*?</\1>#s', '', $homeboy['output']))));
	return 'PHP ended before the site had loaded' . ($shown === '' ? '' : ': ' . substr($shown, -200));
}

function homeboy_finish() {
	while (ob_get_level() > 0 && @ob_end_flush()) {
	}
	$problem = homeboy_problem();
	if ($problem !== '') {
		homeboy_say("error $problem");
	}
	if (homeboy_setting('STEP') === 'load') {
		homeboy_describe();
	}
	// This also spares the site the work that plugins do at the end of a request.
	exit($problem === '' ? 0 : 1);
}

function homeboy_hook($name, $callback) {
	$GLOBALS['wp_filter'][$name][PHP_INT_MAX][] = array('function' => $callback, 'accepted_args' => 1);
}

// Makes this look like a visit, and returns the file that answers it.
function homeboy_visit() {
	$core = homeboy_setting('CORE');
	$address = homeboy_setting('URL') !== '' ? homeboy_setting('URL') : homeboy_setting('DOMAIN');
	if ($address === '') {
		// A network needs to know which of its sites is meant.
		$config = @file_get_contents("$core/wp-config.php") . @file_get_contents("$core/../wp-config.php");
		$address = preg_match('/DOMAIN_CURRENT_SITE.\s*,\s*[\'"]([^\'"]+)/', $config, $match) ? $match[1] : 'localhost';
	}
	$url = (array) parse_url(strpos($address, '://') ? $address : "https://$address") + array('scheme' => 'https', 'host' => 'localhost', 'path' => '/', 'query' => '');
	parse_str($url['query'], $_GET);
	$_REQUEST = $_GET;
	$page = preg_match('#/(wp-login\.php|wp-admin/admin-ajax\.php)$#', $url['path'], $match) ? $match[1] : 'index.php';
	$script = $page === 'index.php' ? rtrim($url['path'], '/') . '/index.php' : $url['path'];
	$_SERVER = array(
		'HTTP_HOST' => $url['host'] . (isset($url['port']) ? ":{$url['port']}" : ''), 'SERVER_NAME' => $url['host'],
		'HTTPS' => $url['scheme'] === 'https' ? 'on' : 'off', 'REQUEST_METHOD' => 'GET', 'QUERY_STRING' => $url['query'],
		'REQUEST_URI' => $url['path'] . ($url['query'] === '' ? '' : "?{$url['query']}"), 'PHP_SELF' => $script, 'SCRIPT_NAME' => $script,
	) + $_SERVER + array('REMOTE_ADDR' => '127.0.0.1', 'SERVER_PROTOCOL' => 'HTTP/1.1', 'SERVER_PORT' => $url['scheme'] === 'https' ? 443 : 80, 'HTTP_USER_AGENT' => 'homeboy');
	return homeboy_setting('STEP') === 'load' ? "$core/wp-load.php" : "$core/$page";
}

if (defined('ABSPATH')) {
	$GLOBALS['homeboy']['done'] = true;
	homeboy_describe();
	return;
}
if (!function_exists('getallheaders') && homeboy_setting('STEP') !== 'load') {
	function getallheaders() {
		return array();
	}
}
// No mail about the error, no cached page and no scheduled jobs.
define('WP_SANDBOX_SCRAPING', true);
define('DONOTCACHEPAGE', true);
homeboy_hook('enable_loading_advanced_cache_dropin', function () { return false; });
homeboy_hook('pre_get_ready_cron_jobs', function () { return array(); });
homeboy_hook('wp_redirect', function ($location) { return $GLOBALS['homeboy']['redirected'] = $location; });
homeboy_hook('wp_die_ajax_handler', function ($handler) { $GLOBALS['homeboy']['done'] = true; return $handler; });
homeboy_hook('wp_die_handler', function () {
	return function ($message) {
		$GLOBALS['homeboy']['died'] = trim(strip_tags(is_wp_error($message) ? $message->get_error_message() : $message));
		exit;
	};
});
register_shutdown_function('homeboy_finish');
ob_start(function ($output) {
	$GLOBALS['homeboy']['output'] .= $output;
	return '';
});
require homeboy_visit();
$GLOBALS['homeboy']['done'] = true;
