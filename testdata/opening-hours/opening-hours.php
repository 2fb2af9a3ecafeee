<?php
/**
 * Plugin Name: Opening Hours
 * Description: Shows a shop's opening hours with the [opening_hours] shortcode.
 * Version: 1.0.0
 */

defined( 'ABSPATH' ) || exit;

require_once __DIR__ . '/includes/table.php';

add_shortcode(
	'opening_hours',
	function () {
		wp_enqueue_style( 'opening-hours', plugins_url( 'assets/table.css', __FILE__ ) );
		return opening_hours_table( get_option( 'opening_hours', array( 'Monday to Friday' => '9:00-17:00' ) ) );
	}
);
