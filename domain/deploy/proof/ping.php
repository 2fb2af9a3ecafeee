<?php
// Written by Homeboy for one deploy, and safe to delete. It tells PHP's version,
// whether its opcache can be cleared, and the seconds in which PHP sees a change.
header('Cache-Control: no-store');
$state = 'off';
if (extension_loaded('Zend OPcache') && filter_var(ini_get('opcache.enable'), FILTER_VALIDATE_BOOLEAN)) {
	$state = function_exists('opcache_invalidate') && @opcache_invalidate(__FILE__, true) ? 'open' : 'closed';
}
$looks = filter_var(ini_get('opcache.validate_timestamps'), FILTER_VALIDATE_BOOLEAN);
echo 'homeboy:ping ', PHP_MAJOR_VERSION, '.', PHP_MINOR_VERSION, " $state ", $looks ? (int) ini_get('opcache.revalidate_freq') + 1 : -1, "\n";
