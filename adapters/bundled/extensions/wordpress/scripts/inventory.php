<?php
// Lists what a site has, for inventory.sh. It loads the config and the database,
// and reads plugins and themes only as text, so one that crashes is listed too.

function homeboy_say($key, $value) {
	// Not echo, since the site may have started a buffer. The stream opens only once.
	static $out;
	$out = $out ?: fopen('php://stdout', 'w');
	fwrite($out, "\nhomeboy:$key " . strtr($value, "\r\n", '  ') . "\n");
}

// $active is null if the database cannot tell.
function homeboy_item($kind, $name, $version, $active, $more = array()) {
	$item = array_map(function ($value) {
		return is_string($value) && !preg_match('//u', $value) ? preg_replace('/[\x80-\xff]/', '?', $value) : $value;
	}, compact('kind', 'name', 'version', 'active') + $more);
	homeboy_say('item', json_encode($item));
}

function homeboy_names($folder) {
	$names = is_dir($folder) ? @scandir($folder) : array();
	if ($names === false) {
		homeboy_say('error', "the site's owner may not read $folder");
	}
	return preg_grep('/^[^.]/', $names ?: array());
}

// The headers of a file, read as WordPress reads them.
function homeboy_headers($file) {
	$text = is_file($file) ? @file_get_contents($file, false, null, 0, 8192) : '';
	if ($text === false) {
		homeboy_say('error', "the site's owner may not read $file");
	}
	$text = strtr(preg_replace('/^\xef\xbb\xbf/', '', (string) $text), "\r", "\n");
	$headers = array();
	foreach (array('Plugin Name', 'Theme Name', 'Version', 'Template') as $name) {
		$found = preg_match('/^(?:[ \t]*<\?php)?[ \t\/*#@]*' . $name . ':(.*)$/mi', $text, $match);
		$headers[$name] = $found ? trim(preg_replace('/\s*(?:\*\/|\?>).*/', '', $match[1])) : '';
	}
	return $headers;
}

// The headers of the plugins in a folder's entry, by their paths within that folder.
function homeboy_plugins_in($folder, $entry) {
	$files = is_dir("$folder/$entry") ? array_map(function ($name) use ($entry) { return "$entry/$name"; }, homeboy_names("$folder/$entry")) : array($entry);
	$plugins = array();
	foreach (preg_grep('/\.php$/', $files) as $file) {
		$headers = homeboy_headers("$folder/$file");
		if ($headers['Plugin Name'] !== '') {
			$plugins[$file] = $headers;
		}
	}
	return $plugins;
}

function homeboy_list($serialized) {
	$list = PHP_MAJOR_VERSION < 7 ? @unserialize($serialized) : @unserialize((string) $serialized, array('allowed_classes' => false));
	return is_array($list) ? $list : array();
}

// What the site, or any site of its network, uses. It is null if the database cannot tell.
function homeboy_usage() {
	global $wpdb;
	if (empty($wpdb->ready) || empty($wpdb->base_prefix)) {
		return null;
	}
	$wpdb->suppress_errors();
	$prefix = $wpdb->base_prefix;
	$usage = array('plugins' => array(), 'network' => array(), 'themes' => array());
	$sites = array((object) array('blog_id' => 1));
	if (is_multisite()) {
		foreach ($wpdb->get_col("SELECT meta_value FROM `{$prefix}sitemeta` WHERE meta_key = 'active_sitewide_plugins'") as $value) {
			$usage['network'] += homeboy_list($value);
		}
		$sites = $wpdb->get_results("SELECT blog_id, domain, path FROM `{$prefix}blogs` WHERE deleted = 0 AND spam = 0 AND archived = '0' ORDER BY blog_id") ?: array();
		foreach ($sites as $site) {
			homeboy_say('sub_site', $site->domain . rtrim($site->path, '/'));
		}
	}
	foreach ($sites as $site) {
		$table = $prefix . ($site->blog_id > 1 ? "{$site->blog_id}_" : '') . 'options';
		$options = $wpdb->get_results("SELECT option_name, option_value FROM `$table` WHERE option_name IN ('active_plugins', 'template', 'stylesheet')");
		if (!$options) {
			homeboy_say('error', "the table $table cannot be read");
			return null;
		}
		foreach ($options as $option) {
			if ($option->option_name === 'active_plugins') {
				$usage['plugins'] += array_flip(array_filter(homeboy_list($option->option_value), 'is_string'));
			} else {
				$usage['themes'][$option->option_value] = true;
			}
		}
	}
	return $sites ? $usage : null;
}

function homeboy_plugins($folder, $usage) {
	foreach (homeboy_names($folder) as $entry) {
		$plugins = homeboy_plugins_in($folder, $entry);
		foreach ($plugins as $file => $headers) {
			$network = isset($usage['network'][$file]);
			$name = preg_replace('/\.php$/', '', count($plugins) > 1 ? $file : $entry);
			homeboy_item('plugin', $name, $headers['Version'], $usage ? $network || isset($usage['plugins'][$file]) : null, array('title' => $headers['Plugin Name'], 'network' => $network));
		}
	}
}

function homeboy_must_use($folder) {
	foreach (homeboy_names($folder) as $entry) {
		if (is_dir("$folder/$entry")) {
			// Only a loader runs these, and Bedrock's runs them all.
			$plugins = homeboy_plugins_in($folder, $entry);
			$active = is_file("$folder/bedrock-autoloader.php") ?: null;
		} else {
			$isPlugin = substr($entry, -4) === '.php' && ($entry !== 'index.php' || @filesize("$folder/$entry") > 30);
			$plugins = $isPlugin ? array(homeboy_headers("$folder/$entry")) : array();
			$active = true;
		}
		foreach (array_slice($plugins, 0, 1) as $headers) {
			homeboy_item('plugin', preg_replace('/\.php$/', '', $entry), $headers['Version'], $active, array('title' => $headers['Plugin Name'], 'type' => 'must-use'));
		}
	}
}

function homeboy_drop_ins($content) {
	$switches = array('advanced-cache.php' => defined('WP_CACHE') && WP_CACHE, 'sunrise.php' => defined('SUNRISE'));
	$names = 'advanced-cache blog-deleted blog-inactive blog-suspended db db-error fatal-error-handler install maintenance object-cache php-error sunrise';
	foreach (explode(' ', $names) as $name) {
		if (is_file("$content/$name.php")) {
			$headers = homeboy_headers("$content/$name.php");
			$active = isset($switches["$name.php"]) ? $switches["$name.php"] : true;
			homeboy_item('plugin', "$name.php", $headers['Version'], $active, array('title' => $headers['Plugin Name'], 'type' => 'drop-in'));
		}
	}
}

// A theme may also lie one folder further down.
function homeboy_themes($folder, $usage, $within = '') {
	foreach (homeboy_names("$folder/$within") as $entry) {
		$name = $within . $entry;
		if (is_file("$folder/$name/style.css")) {
			$headers = homeboy_headers("$folder/$name/style.css");
			homeboy_item('theme', $name, $headers['Version'], $usage ? isset($usage['themes'][$name]) : null, array('title' => $headers['Theme Name'], 'parent' => $headers['Template']));
		} elseif ($within === '') {
			homeboy_themes($folder, $usage, "$name/");
		}
	}
}

function homeboy_why_unloaded() {
	$error = error_get_last();
	if ($error && $error['type'] & (E_ERROR | E_PARSE | E_COMPILE_ERROR)) {
		// PHP's message could quote a password from the config.
		return "PHP fails in {$error['file']} on line {$error['line']}";
	}
	return defined('DB_NAME') ? 'its database does not answer' : 'its wp-config.php is missing or cannot be read';
}

function homeboy_inventory($core) {
	while (ob_get_level() > 0 && @ob_end_clean()) {
	}
	$why = homeboy_why_unloaded();
	$version = preg_match('/^\$wp_version\s*=\s*[\'"]([^\'"]+)/m', (string) @file_get_contents("$core/wp-includes/version.php"), $match) ? $match[1] : '';
	homeboy_item('core', 'wordpress', $version, true, array('title' => 'WordPress'));
	homeboy_item('php', 'php', PHP_MAJOR_VERSION . '.' . PHP_MINOR_VERSION . '.' . PHP_RELEASE_VERSION, true, array('title' => 'PHP'));
	$usage = homeboy_usage();
	if (!$usage) {
		homeboy_say('error', "could not tell what is active: $why");
	}
	$content = defined('WP_CONTENT_DIR') ? WP_CONTENT_DIR : "$core/wp-content";
	homeboy_plugins(defined('WP_PLUGIN_DIR') ? WP_PLUGIN_DIR : "$content/plugins", $usage);
	homeboy_must_use(defined('WPMU_PLUGIN_DIR') ? WPMU_PLUGIN_DIR : "$content/mu-plugins");
	homeboy_drop_ins($content);
	homeboy_themes("$content/themes", $usage);
	// With this, Bedrock also offers the themes that come with WordPress.
	if (is_file("$content/mu-plugins/register-theme-directory.php") && realpath("$core/wp-content") !== realpath($content)) {
		homeboy_themes("$core/wp-content/themes", $usage);
	}
	homeboy_say('done', '');
	exit(0);
}

function homeboy_core($base) {
	foreach (array('', '/web/wp', '/wp', '/wordpress', '/public', '/public_html', '/htdocs', '/web', '/public/wp') as $folder) {
		if (is_file("$base$folder/wp-load.php") && is_file("$base$folder/wp-includes/version.php")) {
			return $base . $folder;
		}
	}
	homeboy_say('skip', "there is no WordPress in $base");
	exit(0);
}

$homeboy_core = homeboy_core(getenv('HOMEBOY_BASE_PATH'));
$homeboy_host = preg_replace('#^\w+://|/.*#', '', (string) getenv('HOMEBOY_DOMAIN')) ?: 'localhost';
$_SERVER += array('HTTP_HOST' => $homeboy_host, 'SERVER_NAME' => $homeboy_host, 'REQUEST_URI' => '/', 'REQUEST_METHOD' => 'GET');
ini_set('log_errors', '0');
ini_set('default_socket_timeout', '10');
define('SHORTINIT', true);
define('WP_SANDBOX_SCRAPING', true);
foreach (array('enable_maintenance_mode', 'enable_loading_advanced_cache_dropin', 'enable_loading_object_cache_dropin') as $homeboy_filter) {
	$wp_filter[$homeboy_filter][PHP_INT_MAX][] = array('function' => function () { return false; }, 'accepted_args' => 1);
}
// However the loading ends: a network exits when it does not know the host.
register_shutdown_function('homeboy_inventory', $homeboy_core);
ob_start();
require "$homeboy_core/wp-load.php";
