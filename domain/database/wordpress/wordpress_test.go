package wordpress

import (
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestNeighbours(t *testing.T) {
	for _, c := range []struct{ prefix, tables, want string }{
		{"wp_", "wp_options wp_posts wp_shop_orders wp_forms_options blog_options blog_posts", ""},
		{"wp_", "wp_options wp_posts wp_shop_options wp_shop_posts", "wp_shop_"},
		{"wp_", "wp_2_options wp_2_posts wp_3_options wp_3_posts wp_3_users", "wp_3_"},
		{"wp_", "wp_options wp_posts wp_old_posts wp_old_postmeta wp_old_term_taxonomy", "wp_old_"},
		{"wp_shop_", "wp_shop_options wp_shop_posts wp_options wp_posts", ""},
	} {
		if got := strings.Join(Neighbours(c.prefix, strings.Fields(c.tables)), " "); got != c.want {
			t.Errorf("beside %s in %s: got %q, want %q", c.prefix, c.tables, got, c.want)
		}
	}
}

func TestStated(t *testing.T) {
	for _, c := range []struct{ config, env, name, want string }{
		{"// define('DB_NAME', 'old');\n/* define('DB_NAME', 'older'); */ define( \"DB_NAME\", 'a#b' );", "", "DB_NAME", "a#b"},
		{`define('DB_PASSWORD', "a\$b$1");`, "", "DB_PASSWORD", "a$b$1"},
		{`define('DB_NAME', "site_$stage");`, "", "DB_NAME", ""},
		{`define('DB_NAME', 'site_' . $stage);`, "", "DB_NAME", ""},
		{`if ($live) { define('DB_NAME', 'live'); } else { define('DB_NAME', 'test'); }`, "", "DB_NAME", ""},
		{"$table_prefix  = 'a_';\r\n", "", "table_prefix", "a_"},
		{`Config::define('DB_NAME', env('DB_NAME'));`, "DB_NAME=shop # live\r\n", "DB_NAME", "shop"},
		{"", "WP_HOME='https://a.test'\nWP_SITEURL=\"${WP_HOME}/wp\"", "WP_SITEURL", "https://a.test/wp"},
		{"", "DATABASE_URL=mysql://ann:p%40ss@db:3307/shop", "DB_PASSWORD", "p@ss"},
		{"", "DB_NAME=shop", "table_prefix", "wp_"},
	} {
		if got := stated(c.config, c.env).Get(c.name); got != c.want {
			t.Errorf("%s of %q and %q is %q, want %q", c.name, c.config, c.env, got, c.want)
		}
	}
}

func TestAnyQuotedPasswordIsRead(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		password := rapid.StringOf(rapid.RuneFrom([]rune(`a'"\$#/*); é`))).Draw(t, "password")
		config := "<?php /* it's */ define('DB_PASSWORD', '" + strings.NewReplacer(`\`, `\\`, `'`, `\'`).Replace(password) + "');"
		if got := stated(config, "").Get("DB_PASSWORD"); got != password {
			t.Fatalf("got %q from %s", got, config)
		}
	})
}

func TestMoves(t *testing.T) {
	rows := func(home, siteURL string) [][]string { return [][]string{{"home", home}, {"siteurl", siteURL}} }
	from := Install{Content: "/a/wp-content"}.Place("/a", rows("https://a.test/", "https://a.test"), "")
	for want, to := range map[string]Place{
		"[[https://a.test http://b.test] [/a /b]]": Install{Content: "/b/wp-content"}.Place("/b", nil, "http://b.test"),
		"[[https://a.test http://c.test]]": Install{Content: "/a/wp-content", Config: Config{Home: "http://c.test"}}.
			Place("/a", rows("https://a.test", "https://a.test"), ""),
		"[[https://a.test/wp-content http://b.test/app] [https://a.test http://b.test] [/a/wp-content /b/web/app] [/a /b]]": Install{Content: "/b/web/app"}.
			Place("/b", rows("http://b.test", "http://b.test/wp"), ""),
	} {
		if got := fmt.Sprint(Moves(from, to)); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
