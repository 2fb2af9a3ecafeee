<?php

defined( 'ABSPATH' ) || exit;

function opening_hours_table( array $hours ) {
	$rows = '';
	foreach ( $hours as $days => $times ) {
		$rows .= sprintf( '<tr><th>%s</th><td>%s</td></tr>', esc_html( $days ), esc_html( $times ) );
	}
	return '<table class="opening-hours">' . $rows . '</table>';
}
