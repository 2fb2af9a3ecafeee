//go:build unix

package e2e_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tidwall/gjson"
)

const listZip = "unzip -Z1 .homeboy-build/reading-time.zip | grep -v '/$' | cut -d/ -f2- | LC_ALL=C sort"

// wpStandIn refuses what WP-CLI 2.12 does, and records every call but those of eval.
const wpStandIn = `case "$(id -u) $*" in *--allow-root*) ;; '0 '*) echo "Error: YIKES! It looks like you're running this as root." >&2; exit 1 ;; esac
[ -e wp-load.php ] || { echo 'Error: This does not seem to be a WordPress installation.' >&2; exit 1; }
case $* in *" eval "*homeboy_describe*) echo 'homeboy:runtime 8.2'; exit ;; *" eval "*) exit ;; esac
echo "$*" | sed 's/ *--allow-root *//' >>"$HOME/calls"`

func newPlugin(t *testing.T) *sample {
	t.Helper()
	return newSample(t, "wordpress", "reading-time")
}

func TestBundledWordPressTests(t *testing.T) {
	t.Parallel()
	s := newPlugin(t)
	wantFields(t, s.do(0, "test", "--coverage-min", "50"), map[string]string{"test_counts": bothPass, "coverage.lines_pct": "50", "coverage.methods_pct": "50"})
	s.says("below the minimum", 1, "test", "--skip-lint", "--coverage-min", "50.5")
	s.wantClean()

	s.write(tree{"loud.php": "<?php\nreturn TRUE;\n"})
	wantFields(t, s.do(1, "test"), map[string]string{"test_counts": bothPass})
	s.replace("includes/Estimate.php", "ceil", "floor")
	s.shell(s.Source, "git commit -qam Change")
	wantFields(t, s.do(1, "test", "--skip-lint", "--changed-since", "HEAD~", "--analyze"), map[string]string{
		"test_counts": oneFails, "analysis.clusters.0.category": "assertion_mismatch",
	})
	wantFields(t, s.do(0, "test", "--skip-lint", "--", "--filter", "test_empty"), map[string]string{"test_counts": onePass})

	s.replace("includes/Estimate.php", "final class", "defined( 'ABSPATH' ) || exit;\nfinal class")
	s.says("did not finish", 1, "test", "--skip-lint")
}

func TestBundledWordPressLints(t *testing.T) {
	t.Parallel()
	s := newPlugin(t)
	const odd, loud = `-it's {a,b} $(x) "[1]"*.php`, "<?php\nreturn TRUE;\n"
	s.write(tree{odd: loud, "includes/dead.php": "<?php\nreturn;\necho 1;\n", "vendor/a/a.php": loud})
	s.Env = append(s.Env, "HOMEBOY_ANNOTATIONS_DIR=annotations")
	before := s.do(1, "lint", "--changed-only")
	wantFields(t, before, map[string]string{"lint_findings.#.category": `["php","php"]`})
	wantFields(t, gjson.Parse(s.shell(s.Dir, "cat annotations/phpcs.json")), map[string]string{
		"0.file": odd, "#.line": "[2,3]", "#.severity": `["error","warning"]`, "#.fixable": "[true,false]",
	})
	s.replace("includes/dead.php", "<?php\n", "<?php\n\n\n")
	wantFields(t, s.do(1, "lint"), map[string]string{"lint_findings.#.id": before.Get("lint_findings.#.id|@ugly").Raw})

	s.do(0, "lint", "--glob", "{includes,tests}/**/*.php", "--errors-only")
	s.do(0, "lint", "--file", "notes/ideas.txt")
	s.do(0, "lint", "--category", "security")
	s.says("No file", 2, "lint", "--file", "absent.php")
	s.says("1 Squiz.PHP.NonExecutableCode", 1, "lint", "--summary", "--sniffs", "Squiz.PHP.NonExecutableCode")
	s.says("phpcs failed", 1, "lint", "--setting", "phpcs_standard=Absent")
	wantFields(t, s.do(0, "lint", "--fix", "--file", odd), map[string]string{"autofix.fix_summary.fixes_applied": "1"})

	s.replace("includes/Estimate.php", "final class", "final final")
	wantText(t, s.do(1, "lint", "--category", "security"), "lint_findings.0.id", "includes/Estimate.php::syntax::")
	s.says("includes/Estimate.php:3", 1, "build")
}

func TestBundledWordPressReadsDistignoreAsGitWould(t *testing.T) {
	t.Parallel()
	s := newPlugin(t)
	files := tree{".distignore": "\ufeff*.log \r\n!keep.log\r\n# a\r\n/src\r\ncache/\r\ndocs/**/*.md\r\n**/tmp/**\r\nv[0-4]?.txt\r\n\\#x\r\na/b\r\n!src/in\r\n0\r\n"}
	for name := range strings.FieldsSeq("a.log x/keep.log src/in x/src/in cache/a x/cache docs/a.md docs/b/c.md docs/d x/tmp/e v1a.txt v5a.txt #x a/b x/a/b 0 build/block.js") {
		files[name] = "text"
	}
	s.write(files)
	s.do(0, "build")
	s.do(0, "build")
	s.wantOutput(listZip, s.shell(s.Source, "git rm -rq --cached . && git ls-files -o -X .distignore -x .homeboy-build -x homeboy.json | LC_ALL=C sort"))

	s.write(tree{"loop": linkTo + "."})
	s.says("links to a folder above it", 1, "build")
}

func TestBundledWordPressPacksSensiblyWithoutDistignore(t *testing.T) {
	t.Parallel()
	s := newPlugin(t)
	s.write(tree{".env": "SECRET=1", "node_modules/a/a.js": "", "composer.json": `{"autoload": {"classmap": ["includes"]}}`})
	s.shell(s.Source, "rm .distignore")
	s.do(0, "build")
	s.wantOutput(listZip+" | grep -v ^vendor/composer/", "includes/Estimate.php\nnotes/ideas.txt\nreading-time.php\nvendor/autoload.php")
}

func TestBundledWordPressDeploys(t *testing.T) {
	t.Parallel()
	s := newPlugin(t)
	base := filepath.Join(t.TempDir(), "my site")
	writeTree(t, base, tree{"wp-load.php": "<?php"})
	s.create("server", "web", record{"host": "localhost", "user": s.shell(s.Dir, "id -un")})
	s.create("project", "site", record{"domain": "site.test", "server_id": "web", "base_path": base, "component_ids": []string{s.ID}})
	s.standIn("wp", wpStandIn)
	const calls, flush = `cat "$HOME/calls" && rm "$HOME/calls"`, "--url=site.test cache flush --skip-plugins --skip-themes"

	wantFields(t, s.do(0, "deploy", "site"), map[string]string{"results.0.remote_version": "1.2.0", "results.0.warnings": ""})
	s.wantOutput(calls, "--url=site.test plugin activate reading-time\n"+flush)
	s.wantOutput(listZip, "includes/Estimate.php\nreading-time.php")
	s.do(0, "deploy", "site")
	s.wantOutput(calls, flush)
	s.exits(0, "wp", "site", "plugin", "list")
	s.wantOutput(calls, "--url=site.test plugin list")

	s.replace("reading-time.php", "Plugin Name", "Name")
	wantText(t, s.do(1, "deploy", "site", "--force"), "results.0.error", "Plugin Name header")
	s.shell(base, "grep 'Plugin Name' wp-content/plugins/reading-time/reading-time.php")
	s.wantOutput(calls, flush) // for the release that came back

	s.set("component", s.ID, record{"remote_path": "wp-content/themes/quiet", "extensions": record{"wordpress": record{"settings": record{"slug": "quiet"}}}})
	wantText(t, s.do(1, "deploy", "site", "--force"), "results.0.error", "Theme Name header")
	s.write(tree{"style.css": "/*\nTheme Name: Reading Time\n*/\n"})
	s.do(0, "deploy", "site", "--force")
	s.wantOutput(calls, flush)
}

func TestBundledWordPressTakesBackANewPluginThatCrashesOnActivation(t *testing.T) {
	t.Parallel()
	s, base := newPlugin(t), t.TempDir()
	s.create("server", "web", record{"host": "localhost", "user": "tester"})
	s.create("project", "site", record{"server_id": "web", "base_path": base, "component_ids": []string{s.ID}})
	s.standIn("wp", `case $* in *" activate "*) echo "PHP Fatal error:  Uncaught Error: no hours() in $PWD/wp-content/plugins/reading-time/a.php:7" >&2; exit 255; esac`)
	failed := s.do(1, "deploy", "site").Get("results.0")
	wantText(t, failed, "error", "no hours() in "+base+"/wp-content/plugins/reading-time/a.php:7; rolled back")
	if exists(filepath.Join(base, "wp-content/plugins/reading-time")) {
		t.Error("the plugin is still there")
	}
}

func TestBundledWordPressWarnsOfMissingWPCLIOnlyForANewPlugin(t *testing.T) {
	t.Parallel()
	s := newPlugin(t)
	s.exits(0, "extension", "set", "wordpress", "--json", `{"cli": {"default_cli_path": "absent-wp"}}`)
	s.create("server", "web", record{"host": "localhost", "user": "tester"})
	s.create("project", "site", record{"server_id": "web", "base_path": t.TempDir(), "component_ids": []string{s.ID}})
	wantText(t, s.do(0, "deploy", "site"), "results.0.warnings", "Activate it in wp-admin")
	wantFields(t, s.do(0, "deploy", "site"), map[string]string{"results.0.warnings": ""})
}

func TestBundledWordPressFailsWithoutItsTools(t *testing.T) {
	t.Parallel()
	s := newPlugin(t)
	bin := t.TempDir()
	for tool := range strings.FieldsSeq("sh bash git php dirname mktemp rm touch find cut sort grep") {
		path, err := exec.LookPath(tool)
		must(t, err)
		must(t, os.Symlink(path, filepath.Join(bin, tool)))
	}
	s.Env = append(s.Env, "PATH="+bin)
	s.says("phpcs is not installed", 1, "lint")
	s.says("phpunit is not installed", 1, "test")
}
