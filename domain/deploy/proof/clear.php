<?php
// Written by Homeboy for one deploy, and safe to delete. It clears the deployed
// files from PHP's opcache, and leaves all others there.
header('Cache-Control: no-store');
if (time() - filemtime(__FILE__) > 6 * 3600) {
	exit; // its deploy was killed
}
clearstatcache(true);
$roots = array_filter(array('TARGET', @realpath('TARGET'), @realpath(__DIR__ . 'RELATIVE')));
$status = function_exists('opcache_get_status') ? @opcache_get_status(true) : false;
$files = isset($status['scripts']) ? array_keys($status['scripts']) : array();
// The list may be closed to us, and it leaves out what is cached on disk.
if (!$files || ini_get('opcache.file_cache')) {
	foreach (array_unique($roots) as $root) {
		$files[] = $root;
		if (@is_dir($root)) {
			$folder = new RecursiveDirectoryIterator($root, FilesystemIterator::SKIP_DOTS | FilesystemIterator::CURRENT_AS_PATHNAME);
			$all = new RecursiveIteratorIterator($folder, RecursiveIteratorIterator::LEAVES_ONLY, RecursiveIteratorIterator::CATCH_GET_CHILD);
			$files = array_merge($files, preg_grep('/\.(php|inc|phtml)$/', iterator_to_array($all, false)));
		}
	}
}
foreach ($files as $file) {
	foreach ($roots as $root) {
		if (strpos("$file/", "$root/") === 0) {
			@opcache_invalidate($file, true);
			break;
		}
	}
}
echo "homeboy:cleared\n";
