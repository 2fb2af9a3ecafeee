<?php
/**
 * Plugin Name: Reading Time
 * Description: Shows how long a post takes to read.
 * Version: 1.2.0
 * Requires PHP: 7.4
 */

defined( 'ABSPATH' ) || exit;

require __DIR__ . '/includes/Estimate.php';

add_shortcode(
	'reading_time',
	function () {
		return esc_html( Estimate::label( get_the_content() ) );
	}
);
