<?php
// Empties a site's object cache, without loading its plugins or theme.

$_SERVER += array('HTTP_HOST' => getenv('HOMEBOY_HOST'), 'REQUEST_URI' => '/', 'REQUEST_METHOD' => 'GET');
define('SHORTINIT', true);
// A network exits when its cache knows only other addresses.
register_shutdown_function(function () {
    if (function_exists('wp_cache_flush') && wp_cache_flush() !== false) {
        file_put_contents('php://stdout', "\nhomeboy:flushed\n");
    }
});
require getenv('HOMEBOY_CORE') . '/wp-load.php';
