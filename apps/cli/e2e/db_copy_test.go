//go:build linux

package e2e_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"homeboy/adapters/ssh/sshtest"
)

func TestACopiedSiteServesAtItsNewAddress(t *testing.T) {
	t.Parallel()
	s, from := newDatabaseShop(t, wordpressOptions{}, sshtest.Options{})
	to := s.addWordPress("local", "", wordpressOptions{Layout: bedrockLayout, Prefix: "cp_"})
	from.asSiteUser(shopTables + shopLogic)
	from.php(`update_option("blogname", "Bakery"); update_option("banner", [home_url("/é"), content_url("a.png"), WP_CONTENT_DIR, "old words"]);`)
	from.put(tree{"uploads/a.png": "picture"})
	to.put(tree{"uploads/own.png": "own"})
	to.sql("CREATE TABLE cp_stale (id INT); UPDATE cp_options SET option_value = 'hidden' WHERE option_name = 'blog_public'")
	source, before := from.everything(), to.everything()
	line := []string{"db", "copy", "--replace", "old words", "new", "site", "local", "--uploads"}

	if planned := s.exits(0, append(line, "--dry-run")...); planned.get("data.replacements.cp_options").Int() < 4 {
		t.Errorf("the dry run counts too little: %s", planned.Stdout)
	}
	wantText(t, s.exits(2, line...).get("error"), "hints", "--yes")
	s.set("project", "local", record{"protected": true})
	wantText(t, s.exits(2, append(line, "--yes")...).get("error"), "hints", "--overwrite-protected")
	wantText(t, s.exits(2, "db", "copy", "site", "site", "--yes").get("error"), "message", "same tables")
	to.wantEverything(before)

	copied := s.exits(0, append(line, "--yes", "--overwrite-protected")...).get("data")
	wantFields(t, copied, map[string]string{"removed_tables.0": "cp_stale", "removed_tables.#": "1"})
	from.wantEverything(source)
	want := to.URL + "/é " + to.URL + "/app/a.png " + to.Content + " new"
	if got := to.php(`echo implode(" ", get_option("banner"));`); got != want {
		t.Errorf("the option is %q, want %q", got, want)
	}
	if got := to.sql("INSERT INTO cp_order_lines VALUES (2, 1); SELECT * FROM cp_order_notes; DELETE FROM cp_orders; SELECT COUNT(*) FROM cp_order_lines"); got != "counted\n0" {
		t.Errorf("the trigger, the view and the foreign key give %q", got)
	}
	if files := readTree(t, filepath.Join(to.Content, "uploads")); files["a.png"] != "picture" || files["own.png"] != "own" {
		t.Errorf("the uploads are %v", files)
	}
	if got := to.php(`echo get_option("blog_public");`); got != "hidden" {
		t.Errorf("the destination's blog_public became %q", got)
	}
	to.wantPage("/", "Bakery")
	to.wantLogin("/wp/wp-admin/")
	s.exits(0, strings.Fields(copied.Get("undo").String())[1:]...)
	to.wantEverything(before)
}

func TestACloneThatStillLeadsToAProtectedSiteIsNoWayIn(t *testing.T) {
	t.Parallel()
	s, live := newDatabaseShop(t, wordpressOptions{}, sshtest.Options{})
	s.set("project", "site", record{"domain": live.Domain, "protected": true})
	s.create("project", "clone", record{"domain": "127.0.0.1:1", "base_path": live.Root})
	s.exits(0, "db", "dump", "site", "--to", "live.sql")
	live.sql("DELETE FROM wp_comments")
	before := live.everything()
	wantText(t, s.exits(2, "db", "restore", "clone", "live.sql", "--yes").get("error"), "message", `protected project "site"`)
	live.wantEverything(before)

	s.create("fleet", "both", record{"project_ids": []string{"site", "clone"}})
	wantFields(t, s.exits(1, "fleet", "health", "both").get("data.projects"), map[string]string{
		"0.healthy": "true", `1.checks.#(check=="address").outcome`: "failed",
	})
}

func TestACopiedNetworkServesItsSubSites(t *testing.T) {
	t.Parallel()
	s, from := newDatabaseShop(t, wordpressOptions{Layout: networkLayout}, sshtest.Options{})
	to := s.addWordPress("staging", "web", wordpressOptions{Layout: networkLayout, Prefix: "net_"})
	from.sql(`UPDATE wp_2_options SET option_value = 'Pastry' WHERE option_name = 'blogname'; UPDATE wp_sitemeta SET meta_value = 'a:0:{}' WHERE meta_key = 'site_admins'`)
	s.exits(0, "db", "copy", "site", "staging", "--yes")
	to.wantPage("/sub/", "Pastry")
	if _, page := to.visit("/sub/"); strings.Contains(page, from.Domain) {
		t.Errorf("the sub-site still names %s", from.Domain)
	}
	to.wantLogin("/wp-admin/")
	to.wantLogin("/sub/wp-admin/")
}

func TestARestoreNeedsNoWorkingSiteAndSparesItsNeighbours(t *testing.T) {
	t.Parallel()
	s, w := newDatabaseShop(t, wordpressOptions{}, loginWithout(t, "php"))
	w.asSiteUser(shopTables + shopLogic + `CREATE TABLE wp_shop_options (id INT); CREATE TABLE wp_shop_posts (id INT); CREATE TABLE other (id INT)`)
	w.put(tree{"mu-plugins/crash.php": "<?php " + crashAtLoad})
	dumped := s.exits(0, "db", "dump", "site").get("data")
	file := dumped.Get("file").String()
	if info, err := os.Stat(file); err != nil || info.Mode().Perm() != 0o600 || strings.Contains(dumped.Raw, "wp_shop_posts") {
		t.Fatalf("the dump is %v, %v: %s", info, err, dumped.Raw)
	}
	w.sql("INSERT INTO wp_shop_posts VALUES (1); INSERT INTO other VALUES (1)")
	want := w.everything()
	w.sql("DROP TABLE wp_order_lines, wp_orders, wp_users; CREATE TABLE wp_later (id INT)")
	s.exits(0, "db", "restore", "site", file, "--yes")
	w.wantEverything(want)

	// A dump of one table replaces only that.
	writeTree(t, s.Dir, tree{"one.sql": w.run("mariadb-dump", "--no-defaults", "--socket="+w.Socket, "--user=root", w.Database, "wp_options", "other")})
	for range 5 {
		s.exits(0, "db", "restore", "site", "one.sql", "--yes")
	}
	w.wantEverything(want)
	if kept := s.backups("site"); len(kept) != 5 || !strings.Contains(kept[0], "000002-") {
		t.Errorf("the backups are %q", kept)
	}
}

func TestARestoreThatCannotSucceedChangesNothing(t *testing.T) {
	t.Parallel()
	s, w := newDatabaseShop(t, wordpressOptions{}, sshtest.Options{})
	s.exits(0, "db", "dump", "site", "--to", "whole.sql")
	s.exits(0, "db", "dump", "site", "--to", "whole.sql.gz")
	whole, packed := sshtest.Read(t, filepath.Join(s.Dir, "whole.sql")), sshtest.Read(t, filepath.Join(s.Dir, "whole.sql.gz"))
	w.sql("DELETE FROM wp_posts")
	before := w.everything()
	refused := func(file, cause string) {
		t.Helper()
		ended := s.run("db", "restore", "site", file, "--yes")
		if wantText(t, ended.get("error"), "message", cause); strings.Contains(ended.Stdout+ended.Stderr, "$$ word") {
			t.Errorf("the password shows in %s", ended.Stdout)
		}
		w.wantEverything(before)
	}
	mostTables, _, _ := strings.Cut(whole, "DROP TABLE IF EXISTS `wp_users`")
	for name, bad := range map[string]struct{ text, cause string }{
		"cut.sql":     {mostTables, "cut.sql"},
		"cut.sql.gz":  {packed[:len(packed)-4], "cut.sql.gz"},
		"empty.sql":   {"", "empty.sql"},
		"page.sql":    {"<html>Not found</html>", "page.sql"},
		"foreign.sql": {strings.ReplaceAll(whole, "`wp_", "`blog_"), "no table of project"},
		"broken.sql":  {strings.Replace(whole, "`user_login` varchar", "`user_login` nonsense", 1), "nonsense"},
	} {
		writeTree(t, s.Dir, tree{name: bad.text})
		refused(name, bad.cause)
	}
	if kept := s.backups("site"); len(kept) > 0 {
		t.Errorf("failures have left %q", kept)
	}
	w.sql("CREATE TABLE other (id BIGINT UNSIGNED, FOREIGN KEY (id) REFERENCES wp_users (ID))")
	before = w.everything()
	refused("whole.sql", "other to wp_users")
	s.set("project", "site", record{"database": record{"name": w.Database, "user": w.Database, "host": "localhost:" + w.Socket, "password": "wrong$$ word"}})
	refused("whole.sql", "Access denied")
}

func TestAFailedDumpLeavesNoFileAndStopsADeploy(t *testing.T) {
	t.Parallel()
	broken := filepath.Join(plainTempDir(t), "broken")
	s := newLiveShop(t, wordpressOptions{}, loginWith(t, "mariadb-dump", `PATH=${PATH#*:}
		[ -e `+broken+` ] || exec mariadb-dump "$@"
		mariadb-dump "$@" | head -n 50`))
	s.set("project", "site", record{"backup_db": true})
	s.releasePlugin("1.1.0", `update_option('migrated', 'yes');`)
	backup := s.deploy(0).Get("db_backup").String()
	back := s.exits(0, "rollback", "site", "shop").get("data.results.0")
	wantText(t, back, "warnings", "homeboy db restore site "+backup)
	if !exists(backup) || s.site.sql("SELECT option_value FROM wp_options WHERE option_name = 'migrated'") != "yes" {
		t.Errorf("the backup %q is missing, or was loaded unasked", backup)
	}

	must(t, os.WriteFile(broken, nil, 0o644))
	folder := t.TempDir()
	wantText(t, s.run("db", "dump", "site", "--to", folder).get("error"), "message", "stops short")
	if left, _ := os.ReadDir(folder); len(left) > 0 {
		t.Errorf("left behind: %v", left)
	}
	s.set("project", "site", record{"backup_db": false})
	wantText(t, s.deploy(1, "--backup-db"), "error", "could not be backed up")
	s.wantServed("1.0.0")
}
