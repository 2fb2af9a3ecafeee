//go:build unix

package e2e_test

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/creack/pty"
	"github.com/tidwall/gjson"

	"homeboy/adapters/ssh/sshtest"
)

// newcomer has no config, a server to log in to, and a checkout as the working folder.
type newcomer struct {
	*sandbox

	server *sshtest.Server
}

func hoursHeader(version string) string {
	return "<?php\n/**\n * Plugin Name: Opening Hours\n * Version: " + version + "\n */\n" +
		`add_action("wp_footer", function () { echo "hours ` + version + `"; });` + "\n"
}

func newNewcomer(t *testing.T, folder string, checkout tree) newcomer {
	t.Helper()
	n := newcomer{newSandbox(t, "filesystem"), sshtest.Start(t, sshtest.Options{})}
	n.Env = append(n.Env, "HOMEBOY_SSH_CONFIG="+n.server.Config)
	n.checkOut(folder, checkout)
	return n
}

func (n newcomer) checkOut(folder string, files tree) {
	n.t.Helper()
	n.Dir = filepath.Join(n.t.TempDir(), folder)
	writeTree(n.t, n.Dir, files)
	n.shell(n.Dir, "git init -q && git add . && git commit -qm 'Add it'")
}

func (n newcomer) setupArgs(more ...string) []string {
	return append([]string{"setup", n.server.User + "@" + n.server.Host, "--port", strconv.Itoa(n.server.Port)}, more...)
}

func (n newcomer) setUp(more ...string) gjson.Result {
	n.t.Helper()
	return n.exits(0, n.setupArgs(append(more, "--yes")...)...).get("data")
}

// sketch puts in the login folder the files of a site that only has to be found.
func (n newcomer) sketch(folder string, content tree) {
	n.t.Helper()
	root := filepath.Join(n.server.Home, folder)
	writeTree(n.t, root, tree{"wp-load.php": "<?php", "wp-config.php": "<?php\n$table_prefix = 'k9_';\ndefine( 'WP_HOME', 'https://" + filepath.Base(folder) + ".test/' );\n"})
	writeTree(n.t, filepath.Join(root, "wp-content"), content)
}

// records gives all that is in the config folder.
func (n newcomer) records() string {
	return n.shell(n.Home, "find .config -type f -exec cksum {} + 2>/dev/null | sort")
}

func wantSites(t *testing.T, plan gjson.Result, want map[string]string) {
	t.Helper()
	for id, outcome := range want {
		site := plan.Get(`sites.#(project_id=="` + id + `")`)
		if got := site.Get("status").Str + " " + site.Get("remote_path").Str; got != outcome {
			t.Errorf("%s is %q, want %q, in\n%s", id, got, outcome, plan.Raw)
		}
	}
}

func TestSetupLinksEachSiteThatHasThePluginUnderAnyName(t *testing.T) {
	t.Parallel()
	n := newNewcomer(t, "wp-hours", tree{"hours.php": hoursHeader("1.1.0"), "inc/more.php": "<?php"})
	old := hoursHeader("1.0.0")
	n.sketch("a", tree{"plugins/hours/hours.php": old})
	n.sketch("b", tree{"plugins/hours/hours.php": strings.ReplaceAll(old, "\n", "\r\n"), "plugins/hours-old/hours.php": old})
	n.sketch("renamed", tree{"plugins/it's $(hours)/hours.php": old})
	n.sketch("twice", tree{"plugins/x/hours.php": old, "plugins/y/hours.php": old})
	n.sketch("rival", tree{"plugins/hours/hours.php": "<?php /* Plugin Name: Opening Hours Pro */"})
	n.sketch("without", tree{"plugins/other/other.php": "<?php // Works with Opening Hours"})
	top, before := n.Dir, n.shell(n.server.Home, "ls -lR .")
	n.Dir = filepath.Join(top, "inc")

	plan := n.setUp()
	wantFields(t, plan, map[string]string{
		"changed": "true", "component.id": "wp-hours", "component.kind": "plugin", "component.local_path": top,
		"component.remote_path": "wp-content/plugins/hours", "component.version_files": `["hours.php"]`,
	})
	wantSites(t, plan, map[string]string{
		"a": "linked wp-content/plugins/hours", "b": "linked wp-content/plugins/hours", "renamed": "linked wp-content/plugins/it's $(hours)",
		"twice": "unclear wp-content/plugins/hours", "rival": "unclear wp-content/plugins/hours", "without": "absent wp-content/plugins/hours",
	})
	if n.shell(n.server.Home, "ls -lR .") != before || n.shell(top, "git status --porcelain --ignored") != "" {
		t.Error("setup wrote on the server or in the checkout")
	}

	saved := n.records()
	again := n.exits(0, n.setupArgs()...).get("data")
	if again.Get("changed").Bool() || n.records() != saved {
		t.Errorf("a second run changed something:\n%s", again.Raw)
	}
	wantSites(t, again, map[string]string{"renamed": "already_linked wp-content/plugins/it's $(hours)"})

	n.exits(0, "deploy", "wp-hours", "--shared")
	if got := n.shell(n.server.Home, "grep -l 1.1.0 */wp-content/plugins/*/hours.php"); got != "a/wp-content/plugins/hours/hours.php\nb/wp-content/plugins/hours/hours.php\nrenamed/wp-content/plugins/it's $(hours)/hours.php" {
		t.Errorf("the release is in:\n%s", got)
	}
}

func TestSetupAddsAThemeAndASecondServerToWhatIsThere(t *testing.T) {
	t.Parallel()
	n := newNewcomer(t, "hours", tree{"hours.php": hoursHeader("1.1.0")})
	style := "/*\nTheme Name: Hours\nVersion: 2.0.0\n*/\n"
	n.sketch("shop", tree{"plugins/hours/hours.php": hoursHeader("1.0.0"), "themes/hours/style.css": style})
	n.setUp()
	plugin := n.Dir

	n.checkOut("hours", tree{"style.css": style, "index.php": "<?php"})
	plan := n.exits(0, "setup", n.server.Host, "--yes").get("data")
	wantFields(t, plan, map[string]string{"server.created": "false", "component.id": "hours-theme", "component.version_files": `["style.css"]`})
	wantSites(t, plan, map[string]string{"shop": "linked wp-content/themes/hours"})

	n.Dir, n.server = plugin, sshtest.Start(t, sshtest.Options{})
	sshtest.Append(t, n.server.Config, "User "+n.server.User+"\n")
	n.Env = append(n.Env, "HOMEBOY_SSH_CONFIG="+n.server.Config)
	n.sketch("shop", tree{"plugins/hours/hours.php": hoursHeader("1.0.0")})
	plan = n.exits(0, "setup", n.server.Host, "--port", strconv.Itoa(n.server.Port), "--yes").get("data")
	wantFields(t, plan, map[string]string{"server.created": "true", "server.user": n.server.User, "component.id": "hours", "component.created": "false"})
	wantSites(t, plan, map[string]string{"shop-2": "linked wp-content/plugins/hours"})

	n.checkOut("hours", tree{"hours.php": hoursHeader("1.2.0")})
	wantText(t, n.exits(2, n.setupArgs("--yes")...).get("error"), "message", "registered with another folder, "+plugin)
}

func TestSetupKeepsWhatTheUserHasDescribed(t *testing.T) {
	t.Parallel()
	n := newNewcomer(t, "clone", tree{
		"hours.php":    hoursHeader("1.1.0"),
		"homeboy.json": `{"id": "hours", "remote_path": "wp-content/plugins/hours", "extensions": {"github": {"settings": {"repo": "a/b"}}}}`,
	})
	// The project leads by a link to the core of a Bedrock site, as an earlier discovery left it.
	root := filepath.Join(n.server.Home, "site")
	writeTree(t, root, tree{
		"current": linkTo + "releases/2", "releases/1/web/wp/wp-load.php": "", "releases/2/web/wp/wp-load.php": "", "releases/2/config/application.php": "",
		"releases/2/.env": "DB_PASSWORD=hunter2\nDB_PREFIX='bed_'\nWP_HOME=https://bed.test\n", "releases/2/web/app/plugins/hours/hours.php": hoursHeader("1.0.0"),
	})
	n.exits(0, "server", "create", "web", "--host", n.server.Host, "--port", strconv.Itoa(n.server.Port), "--user", n.server.User)
	n.exits(0, "project", "create", "mine", "mine.test", "--server-id", "web", "--base-path", "~/site/current/web/wp")

	plan := n.exits(0, "setup", "web", "--yes").get("data")
	wantFields(t, plan, map[string]string{"sites.#": "1", "sites.0.domain": "bed.test", "server.id": "web", "component.id": "hours"})
	wantSites(t, plan, map[string]string{"mine": "linked " + root + "/current/web/app/plugins/hours"})
	wantFields(t, n.exits(0, "project", "show", "mine").get("data.entity"), map[string]string{"domain": "mine.test", "table_prefix": "bed_"})
	wantFields(t, n.exits(0, "component", "show", "hours").get("data.entity"), map[string]string{
		"extensions.github.settings.repo": "a/b", "extensions.@keys": `["github","wordpress"]`,
	})
	if n.shell(n.Dir, "git status --porcelain") != "" || n.setUp().Get("changed").Bool() {
		t.Error("the checkout was edited, or a second run changed something")
	}
}

func TestSetupSavesNothingUnlessAllIsWell(t *testing.T) {
	t.Parallel()
	n := newNewcomer(t, "hours", tree{"hours.php": hoursHeader("1.1.0")})
	refused := func(status int, text string, args ...string) {
		t.Helper()
		if got := n.exits(status, args...); !strings.Contains(got.Stdout, text) || n.records() != "" {
			t.Errorf("%q does not say %q, or saved %s:\n%s", args, text, n.records(), got.Stdout)
		}
	}
	refused(4, "looked in "+n.Dir+", and in the login folder, /var/www", n.setupArgs("--yes", "--search", n.Dir)...)
	n.sketch("shop", tree{"plugins/hours/hours.php": hoursHeader("1.0.0")})
	refused(2, "Project shop (new): shop.test", n.setupArgs()...)
	refused(2, "is not a folder", n.setupArgs("--yes", "--search", "~/absent")...)
	refused(2, "--port 2222", "setup", "me@"+n.server.Host+":2222")
	sshtest.Write(t, n.server.KnownHosts, "")
	refused(10, "host_key", n.setupArgs("--yes")...)
	n.Dir = t.TempDir()
	refused(2, "holds no WordPress theme or WordPress plugin", n.setupArgs("--yes")...)
}

func TestSetupOffersTheOtherSitesAtATerminal(t *testing.T) {
	t.Parallel()
	n := newNewcomer(t, "hours", tree{"hours.php": hoursHeader("1.1.0")})
	n.sketch("a", tree{"plugins/hours/hours.php": hoursHeader("1.0.0")})
	n.sketch("b", nil)
	n.sketch("c", nil)
	answer := func(keys string) string {
		cmd := n.command(n.setupArgs()...)
		terminal, err := pty.Start(cmd)
		must(t, err)
		defer func() { _ = terminal.Close() }()
		_, err = io.WriteString(terminal, keys)
		must(t, err)
		screen, _ := io.ReadAll(terminal) // Linux ends a terminal's output with an error.
		status, _ := statusOf(cmd.Wait())
		return fmt.Sprintf("%s\nexit %d", screen, status)
	}
	if screen := answer("y\ny\nn\n"); !strings.Contains(screen, "linked, at wp-content/plugins/hours") || !strings.HasSuffix(screen, "exit 1") || n.records() != "" {
		t.Errorf("after a no:\n%s\n%s", screen, n.records())
	}
	if screen := answer("n\ny\ny\n"); !strings.Contains(screen, "homeboy deploy hours --shared") || !strings.HasSuffix(screen, "exit 0") {
		t.Errorf("after a yes:\n%s", screen)
	}
	wantSites(t, n.setUp(), map[string]string{
		"a": "already_linked wp-content/plugins/hours", "b": "absent wp-content/plugins/hours", "c": "already_linked wp-content/plugins/hours",
	})
}

func TestDiscoveryReadsConfigsAsTextAndFollowsLinks(t *testing.T) {
	t.Parallel()
	n := newNewcomer(t, "hours", tree{"hours.php": hoursHeader("1.1.0")})
	elsewhere, trace := plainTempDir(t), plainTempDir(t)
	must(t, os.Chmod(trace, 0o777))
	writeTree(t, elsewhere, tree{
		"shop/wp-load.php": "<?php touch('" + trace + "/' . posix_geteuid()); echo 'hunter2'; exit(1);",
		"wp-config.php": "<?php\n// $table_prefix = 'old_';\ndefine('DB_PASSWORD', 'hunter2'); $table_prefix  = \"k9_\";\r\n" +
			"define(\"WP_CONTENT_DIR\", dirname( __FILE__ ) . '/shop/content');\n",
	})
	writeTree(t, n.server.Home, tree{"www": linkTo + elsewhere, "also": linkTo + elsewhere, "loop": linkTo + "."})
	writeTree(t, filepath.Join(n.ConfigDir, "extensions"), tree{"broken/broken.json": `{"name": "B", "version": "1.0.0", "platform": {"discovery": {"find_command": "exit 123"}}}`})
	n.exits(0, "server", "create", "web", "--host", n.server.Host, "--port", strconv.Itoa(n.server.Port), "--user", n.server.User)

	got := n.exits(0, "project", "discover", "web", "--create")
	wantFields(t, got.get("data"), map[string]string{"sites.#": "1", "sites.0.table_prefix": "k9_", "sites.0.path_map": `{"wp-content":"content"}`})
	if !strings.Contains(got.Stderr, "status 123") || !strings.Contains(got.Stderr, "could not tell the domain") || strings.Contains(got.Stdout+got.Stderr, "hunter2") {
		t.Errorf("it printed:\n%s%s", got.Stdout, got.Stderr)
	}
	if users := n.shell(trace, "ls"); users == "" || users == "0" {
		t.Errorf("the site was loaded by the users %q", users)
	}

	// The moved folder is as much everyone's as wp-content is.
	n.exits(0, "component", "create", "--local-path", ".", "--remote-path", "wp-content", "--extension", "wordpress")
	n.exits(0, "project", "components", "add", "shop", "hours")
	if refused := n.run("deploy", "shop", "hours"); !strings.Contains(refused.Stdout, "many components share") {
		t.Errorf("the content folder was not refused:\n%s", refused.Stdout)
	}
}

func TestSetupLeavesAloneASiteThatRunsTheCheckoutOrHasItsOwnPath(t *testing.T) {
	t.Parallel()
	s := newSandbox(t, "bolt")
	writeTree(t, s.Home, tree{"dev/wp-load.php": "", "dev/wp-content/plugins/hours/hours.php": hoursHeader("1.1.0"), "odd/wp-load.php": ""})
	s.Dir = filepath.Join(s.Home, "dev/wp-content/plugins/hours")
	s.exits(0, "server", "create", "here", "--host", "localhost", "--user", "me")
	s.exits(0, "project", "create", "--json", `{"id": "odd", "server_id": "here", "base_path": "~/odd", "path_map": {"wp-content/plugins/hours": "mine"}}`)
	wantSites(t, s.exits(0, "setup", "localhost", "--yes").get("data"), map[string]string{"dev": "unclear wp-content/plugins/hours", "odd": "absent mine"})
}

func TestSetupNeedsNeitherRootNorPHP(t *testing.T) {
	t.Parallel()
	n := newcomer{newSandbox(t, "filesystem"), sshtest.Start(t, sshtest.Options{BusyBox: true, Unprivileged: true})}
	n.Env = append(n.Env, "HOMEBOY_SSH_CONFIG="+n.server.Config)
	n.checkOut("hours", tree{"hours.php": hoursHeader("1.1.0")})
	n.sketch("open", tree{"plugins/hours/hours.php": hoursHeader("1.0.0")})
	n.sketch("closed", tree{"plugins/hours/hours.php": hoursHeader("1.0.0")})
	closed := filepath.Join(n.server.Home, "closed/wp-content")
	must(t, os.Chmod(closed, 0))
	t.Cleanup(func() { must(t, os.Chmod(closed, 0o755)) })

	plan := n.setUp()
	wantSites(t, plan, map[string]string{"open": "linked wp-content/plugins/hours", "closed": "unclear wp-content/plugins/hours"})
	wantFields(t, plan.Get(`sites.#(project_id=="open")`), map[string]string{"domain": "open.test", "table_prefix": "k9_"})
}
