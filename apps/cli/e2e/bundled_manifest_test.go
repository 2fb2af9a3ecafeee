//go:build unix

package e2e_test

import (
	"fmt"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/tidwall/gjson"

	"homeboy/adapters/bundled"
	"homeboy/domain/template"
)

func wordpressManifest(t *testing.T) gjson.Result {
	t.Helper()
	text, err := fs.ReadFile(bundled.Extensions(), "wordpress/wordpress.json")
	must(t, err)
	return gjson.ParseBytes(text)
}

func TestBundledWordPressCommandsPassShellcheck(t *testing.T) {
	t.Parallel()
	s := newSandbox(t, "filesystem")
	manifest := wordpressManifest(t)
	commands := slices.Concat(
		manifest.Get("hooks.post:deploy").Array(), manifest.Get("deploy.verifications.#.verify_command").Array(),
		manifest.Get("platform.database.cli.@values").Array(), manifest.Get("platform.discovery.find_command").Array(),
	)
	files := tree{}
	for i, command := range commands {
		// A substitution stands for each value, so that shellcheck sees no constant.
		files[fmt.Sprint(i)] = regexp.MustCompile(`\{\{\w+}}`).ReplaceAllString(command.String(), `"$$(value)"`)
	}
	if len(files) != 9 {
		t.Fatalf("found the commands %q", files)
	}
	writeTree(t, s.Dir, files)
	s.shell(s.Dir, "shellcheck --shell sh --exclude SC2091 ./*")
}

func TestBundledWordPressDatabaseCommandsAndDiscovery(t *testing.T) {
	t.Parallel()
	s := newSandbox(t, "filesystem")
	site := filepath.Join(s.Home, "my site")
	writeTree(t, site, tree{"wp-load.php": "", "wp-content/backup/wp-load.php": ""})
	s.standIn("wp", `shift 3; if [ "$1" = tables ]; then echo wp_posts,wp_users; else printf '<%s>' "$@"; fi`)
	values := template.Values{}
	for name, value := range map[string]string{"sitePath": site, "cliPath": "wp", "domain": "a.test", "table": "wp_posts", "format": "json", "query": "-- it's\nSELECT `a`"} {
		values[name] = template.Text(value)
	}
	for path, want := range map[string]string{
		"database.cli.tables_command":   `["wp_posts","wp_users"]`,
		"database.cli.describe_command": "<columns><wp_posts><--format=json><--skip-plugins><--skip-themes>",
		"database.cli.query_command":    "<query>< -- it's\nSELECT `a`>",
		"discovery.find_command":        filepath.Join(site, "wp-load.php"),
	} {
		// The search stays in the scratch HOME.
		command := strings.Replace(wordpressManifest(t).Get("platform."+path).String(), " /var/www /srv /home", "", 1)
		line, err := template.Command(command, values)
		must(t, err)
		if got := s.shell(s.Dir, line); got != want {
			t.Errorf("%s printed %q, want %q", path, got, want)
		}
	}
}

func TestBundledWordPressFeaturePatternsFindNames(t *testing.T) {
	t.Parallel()
	const code = `register_post_type( 'book' ); register_taxonomy("genre"); register_block_type( 'a/b' ); add_shortcode(
		'time', $f ); wp_register_ability( 'a/do' ); register_rest_route( self::NS, '/books' ); WP_CLI::add_command( 'shelf', $f );`
	var names []string
	for _, pattern := range wordpressManifest(t).Get("audit.feature_patterns").Array() {
		for _, match := range regexp.MustCompile(pattern.String()).FindAllStringSubmatch(code, -1) {
			names = append(names, match[1])
		}
	}
	if want := []string{"book", "genre", "a/b", "time", "a/do", "/books", "shelf"}; !slices.Equal(names, want) {
		t.Errorf("found %q, want %q", names, want)
	}
}
