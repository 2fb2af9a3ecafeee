<?php

require_once __DIR__ . '/../includes/Estimate.php';

final class EstimateTest extends PHPUnit\Framework\TestCase {
	public function test_minutes(): void {
		$this->assertSame( 2, Estimate::minutes( str_repeat( 'word ', 201 ) ) );
	}

	public function test_empty(): void {
		$this->assertSame( 0, Estimate::minutes( '' ) );
	}
}
