package e2e_test

import (
	"os"
	"testing"
)

func TestOverARootLoginWPCLIsDatabaseCommandsRunAsTheOwnerWithoutPlugins(t *testing.T) {
	if !isolated(t) {
		return
	}
	site, box := plainTempDir(t), newSandbox(t, "filesystem")
	writeTree(t, site, tree{"bin/wp": executable + "#!/bin/sh\nall=$*; echo \"$(id -u) $3 --skip${all#*--skip}\""})
	box.shell(site, "chown 33:33 .")
	box.Env = append(box.Env, "PATH="+site+"/bin:"+os.Getenv("PATH"))
	box.create("project", "shop", record{"domain": "shop.test", "base_path": site, "extensions": record{"wordpress": record{}}})
	box.exits(0, "db", "tables", "shop").holds(t, "data.tables", `["33 db --skip-plugins --skip-themes"]`)
	box.exits(0, "db", "describe", "shop", "wp_posts").holds(t, "data.stdout", `"33 db --skip-plugins --skip-themes\n"`)
	// WP-CLI's own `db columns` does not quote the name, and finds no columns.
	box.exits(0, "db", "describe", "shop", "my-log").holds(t, "data.stdout", `"33 eval --skip-plugins --skip-themes\n"`)
}
