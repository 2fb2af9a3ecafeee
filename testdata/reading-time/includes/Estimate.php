<?php

final class Estimate {
	public static function minutes( string $text ): int {
		return (int) ceil( str_word_count( $text ) / 200 );
	}

	public static function label( string $text ): string {
		return self::minutes( $text ) . ' min';
	}
}
