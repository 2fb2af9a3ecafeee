//go:build unix

package e2e_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestTwoCommandsReachRealSitesOfEveryLayout(t *testing.T) {
	t.Parallel()
	n, www := newNewcomer(t, "wp-hours", tree{"hours.php": hoursHeader("1.1.0")}), plainTempDir(t)
	sites := map[string]*wordpressSite{}
	for id, options := range map[string]wordpressOptions{
		"tea-toast": {Prefix: "k9_"}, "bedrock": {Layout: bedrockLayout, Prefix: "bed_"}, "network": {Layout: networkLayout, Prefix: "net_"},
	} {
		options.Root = filepath.Join(www, id)
		site := startWordPress(t, options)
		site.put(tree{"plugins/hours/hours.php": hoursHeader("1.0.0")})
		site.activate(options.Prefix, "hours/hours.php")
		site.sql("UPDATE " + options.Prefix + "options SET option_value = '" + strings.Replace(id, "-", " &amp; ", 1) + "' WHERE option_name = 'blogname'")
		sites[id] = site
	}

	plan := n.setUp("--search", www)
	wantSites(t, plan, map[string]string{
		"tea-toast": "linked wp-content/plugins/hours", "bedrock": "linked web/app/plugins/hours", "network": "linked wp-content/plugins/hours",
	})
	wantFields(t, plan.Get(`sites.#(project_id=="tea-toast")`), map[string]string{"name": "tea & toast", "owner": n.shell(www, "stat -c %U tea-toast/wp-content")})
	for id, want := range map[string]map[string]string{
		"tea-toast": {"table_prefix": "k9_", "path_map": "", "sub_targets": "[]"},
		"bedrock":   {"table_prefix": "bed_", "path_map": `{"wp-content":"web/app"}`, "remote_logs.pinned_logs.0.path": "web/app/debug.log"},
		"network":   {"table_prefix": "net_", "sub_targets.#.is_default": "[true,false]", "sub_targets.1.number": "2", "sub_targets.1.domain": sites["network"].Domain + "/sub"},
	} {
		want["domain"], want["base_path"] = sites[id].Domain, sites[id].Root
		wantFields(t, n.exits(0, "project", "show", id).get("data.entity"), want)
	}
	wantText(t, n.exits(2, "db", "drop-table", "tea-toast", "k9_users").get("error"), "message", "protected")

	n.exits(0, "deploy", "wp-hours", "--shared")
	must(t, os.WriteFile(filepath.Join(n.Dir, "hours.php"), []byte(hoursHeader("1.2.0")+"no_such_function();\n"), 0o644))
	n.shell(n.Dir, "git commit -qam 'Break it'")
	if crash := n.run("deploy", "wp-hours", "--shared"); crash.Status == 0 || !strings.Contains(crash.Stdout, "no_such_function") {
		t.Errorf("the crash was not named:\n%s", crash.Stdout)
	}
	for _, site := range sites {
		site.wantPage("/", "hours 1.1.0")
	}
}
