package dumptext_test

import (
	"fmt"
	"io"
	"net/url"
	"strings"
	"testing"

	"homeboy/domain/database/dumptext"
)

func move(tb testing.TB, from, to string, extra ...dumptext.Pair) *dumptext.Move {
	tb.Helper()
	m, err := dumptext.NewMove(
		dumptext.Site{Address: from, Path: "/var/www/site/", Prefix: "wp_", Domains: []string{"old.test", "blog.old.test", "mapped.test"}},
		dumptext.Site{Address: to, Path: "/srv/new", Prefix: "new_"}, extra...)
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

// moved returns a row as it is after a move.
func moved(t *testing.T, m *dumptext.Move, table, columns, row string) (string, dumptext.Table) {
	t.Helper()
	var out strings.Builder
	dump := fmt.Sprintf("CREATE TABLE %s (%s);\nINSERT INTO %[1]s VALUES (%[3]s);", table, columns, row)
	summary, err := dumptext.Rewrite(&out, strings.NewReader(dump), dumptext.Options{Move: m})
	if err != nil {
		t.Fatal(err)
	}
	_, row, _ = strings.Cut(out.String(), "VALUES (")
	return strings.TrimSuffix(row, ");\nCOMMIT;\n"), summary.Tables[0]
}

func quote(text string) string {
	return "'" + strings.NewReplacer(`\`, `\\`, `'`, `\'`, `"`, `\"`, "\n", `\n`, "\r", `\r`, "\x00", `\0`, "\x1a", `\Z`).Replace(text) + "'"
}

// expect checks values; an empty want means that the value is spared.
func expect(t *testing.T, m *dumptext.Move, cases map[string]string) {
	t.Helper()
	for value, want := range cases {
		if want == "" {
			want = value
		}
		if got, _ := moved(t, m, "wp_a", "a text", quote(value)); got != quote(want) {
			t.Errorf("%s\n got %s\nwant %s", value, got, quote(want))
		}
	}
}

func TestAddressesAndPaths(t *testing.T) {
	expect(t, move(t, "http://old.test/", "https://new.example"), map[string]string{
		"http://old.test https://old.test/a //old.test?b":      "https://new.example https://new.example/a //new.example?b",
		"See http://old.test. <!--http://old.test-->":          "See https://new.example. <!--https://new.example-->",
		"'\r\n\x1a\\\"http://old.test":                         "'\r\n\x1a\\\"https://new.example",
		`http:\/\/old.test\/a http:\\\/\\\/old.test`:           `https:\/\/new.example\/a https:\\\/\\\/new.example`,
		"http%3A%2F%2Fold.test%2Fa http%3a%2f%2fold.test":      "https%3A%2F%2Fnew.example%2Fa https%3a%2f%2fnew.example",
		"http://blog.old.test/a":                               "https://blog.new.example/a",
		`/var/www/site/a "\n\/var\/www\/site" /var/www/site:9`: `/srv/new/a "\n\/srv\/new" /srv/new:9`,
		"http://old.test.au http://old.tester http://old.test-b.com http://old.test:8080 http%3A%2F%2Fold.test%3A81": "",
		"me@old.test old.test http://cdn.old.test http://bold.test http://mapped.test":                               "",
		"/var/www/site2 /var/www/site.bak /var/www/site_/a /mnt/var/www/site /var/www/siteé":                         "",
		"\x00http://old.test": "", "\xffhttp://old.test": "",
	})
	expect(t, move(t, "http://a.test/shop", "http://a.test/shop/shop"), map[string]string{
		"http://a.test/shop/x": "http://a.test/shop/shop/x", "http://a.test/shop-old http://a.test/ http://a.test/shops": "",
	})
	expect(t, move(t, "http://localhost:8080", "http://b.test"), map[string]string{
		"http://localhost:8080/ http%3A%2F%2Flocalhost%3A8080": "http://b.test/ http%3A%2F%2Fb.test", "http://localhost:80801": "",
	})
}

func TestExtraPairs(t *testing.T) {
	pairs := []dumptext.Pair{
		{Old: "cat", New: "dog"},
		{Old: "dog", New: "cat"},
		{Old: "é", New: "'"},
		{Old: "cdn.test", New: "b.test"},
		{Old: "@mail.test", New: "@c.test"},
		{Old: "http://old.test/files", New: "https://files.test"},
	}
	expect(t, move(t, "http://old.test", "http://cat.test", pairs...), map[string]string{
		"cats dog http://old.test":           "dogs cat http://cat.test",
		`s:2:"é";`:                           `s:1:"'";`,
		"cdn.test //cdn.test/a me@mail.test": "b.test //b.test/a me@c.test",
		"https://old.test/files/a":           "https://files.test/a",
		"me@cdn.test mycdn.test cdn.test.au": "",
	})
	if _, err := dumptext.NewMove(dumptext.Site{}, dumptext.Site{}, dumptext.Pair{New: "x"}); err == nil {
		t.Error("an empty text was accepted")
	}
}

func TestSerialized(t *testing.T) {
	cases := map[string]string{}
	str := func(text string) string { return fmt.Sprintf(`s:%d:"%s";`, len(text), text) }
	json := func(text string) string {
		return `{"a":"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`, "/", `\/`, "🥐", `\ud83e\udd50`).Replace(text) + `"}`
	}
	list := func(text string) string { return `a:3:{i:0;d:-1.5E+25;i:1;` + str(text) + `i:2;E:3:"A:b";}` }
	for _, wrap := range []func(string) string{
		str, list,
		func(a string) string { return list(list(`";` + a)) },
		func(a string) string { return list(json(list("🥐" + a))) },
		func(a string) string { return json(json(list(a))) },
		func(a string) string { return "?a=" + url.QueryEscape(list(a)) + "&b=" + a },
		func(a string) string { return a + " key|" + list(a) + a },
		func(a string) string { return `O:1:"A":1:{` + str("\x00A\x00b") + str(a) + "}" },
		func(a string) string { return fmt.Sprintf(`C:1:"A":%d:{x:i:0;%s}`, len(list(a))+6, list(a)) },
	} {
		cases[wrap("http://old.test/é")] = wrap("https://new.example/é")
	}
	m := move(t, "http://old.test", "https://new.example")
	expect(t, m, cases)
	for _, damaged := range []string{`a:2:{i:0;s:15:"http://old.test";i:1;s:9:"x";}`, `s:99:"http://old.test";`, json(`s:3:"http://old.test";`)} {
		if got, table := moved(t, m, "wp_a", "a text", quote(damaged)); got != quote(damaged) || table.Damaged != 1 || table.Replaced != 0 {
			t.Errorf("%s became %s, %+v", damaged, got, table)
		}
	}
}

func TestColumns(t *testing.T) {
	m := move(t, "http://old.test", "http://www.new.example/sub")
	for _, c := range [][4]string{
		{"wp_posts", "guid text, b blob, c text, d text", "'//old.test','//old.test',_binary '//old.test','//old.test'", "'//old.test','//old.test',_binary '//old.test','//www.new.example/sub'"},
		{"wp_options", "option_name text", "'wp_user_roles'),('wp_page_for_privacy_policy'),('new_user_roles'", "'new_user_roles'),('wp_page_for_privacy_policy'),('wp_user_roles'"},
		{"wp_2_options", "option_name text", "'wp_2_user_roles'", "'new_2_user_roles'"},
		{"wp_usermeta", "meta_key text", "'wp_capabilities'),('wp_2_user_level'),('wp_plugin_seen'", "'new_capabilities'),('new_2_user_level'),('wp_plugin_seen'"},
		{"wp_postmeta", "meta_key text", "'wp_capabilities'", "'wp_capabilities'"},
		{"wp_blogs", "domain text, path text", "'old.test','/a/'),('blog.old.test','/'),('mapped.test','/'", "'www.new.example','/sub/a/'),('blog.new.example','/sub/'),('mapped.test','/'"},
	} {
		if got, _ := moved(t, m, c[0], c[1], c[2]); got != c[3] {
			t.Errorf("%s: got %s, want %s", c[0], got, c[3])
		}
	}
}

func BenchmarkRewrite(b *testing.B) {
	for name, host := range map[string]string{"no match": "else.test", "a match in each row": "old.test"} {
		post := strings.Repeat(`<p class="a">Fresh bread, out of the oven: it's sold from eight o'clock.</p>`+"\n", 20) + "http://" + host + "/a"
		meta := fmt.Sprintf(`a:2:{s:3:"url";s:%d:"http://%s";s:4:"size";i:1;}`, 7+len(host), host)
		row := fmt.Sprintf("(12345,'2026-01-01 00:00:00',%s,'publish',%s)", quote(post), quote(meta))
		dump := "CREATE TABLE wp_a (a int, b datetime, c text, d text, e text);\n" +
			strings.Repeat("INSERT INTO wp_a VALUES "+strings.Repeat(row+",\n", 500)+row+";\n", 20)
		b.Run(name, func(b *testing.B) {
			options := staged(b)
			b.SetBytes(int64(len(dump)))
			for b.Loop() {
				if _, err := dumptext.Rewrite(io.Discard, strings.NewReader(dump), options); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func TestEmptyPrefixIsAPrefix(t *testing.T) {
	m, err := dumptext.NewMove(dumptext.Site{}, dumptext.Site{Prefix: "wp_"})
	if _, table := moved(t, m, "notes", "a int", "1"); err != nil || table.Final != "wp_notes" {
		t.Errorf("%+v, %v", table, err)
	}
}
