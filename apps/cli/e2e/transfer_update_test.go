//go:build unix

package e2e_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func (box *sandbox) updates(t *testing.T, sent, skipped int, args ...string) {
	t.Helper()
	data := box.exits(0, append([]string{"transfer", "--update"}, args...)...).get("data")
	if got, want := data.Get("files_sent").Raw+" "+data.Get("files_skipped").Raw, fmt.Sprint(sent, skipped); got != want {
		t.Fatalf("%q sent and skipped %s, want %s", args, got, want)
	}
}

func TestTransferUpdateSendsOnlyWhatDiffers(t *testing.T) {
	t.Parallel()
	for name, options := range gnuAndBusyBox() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			box, server := transferBox(t, options)
			box.create("project", "shop", record{"server_id": "web", "base_path": "~/shop"})
			box.create("project", "stage", record{"server_id": "web", "base_path": filepath.Join(server.Home, "stage")})
			box.create("project", "dev", record{"base_path": filepath.Join(box.Dir, "dev")})
			for _, route := range []struct{ from, source, to, destination string }{
				{"a", filepath.Join(box.Dir, "a"), "shop:a", filepath.Join(server.Home, "shop/a")},
				{"shop:b", filepath.Join(server.Home, "shop/b"), "b", filepath.Join(box.Dir, "b")},
				{"shop:c", filepath.Join(server.Home, "shop/c"), "stage:c", filepath.Join(server.Home, "stage/c")},
				{"dev:d", filepath.Join(box.Dir, "dev/d"), "dev:e", filepath.Join(box.Dir, "dev/e")},
			} {
				want := tree{"y/same": "same", `y/z/e\dit`: "one", "-it's $(odd)\n\xff*": "odd", "link": linkTo + "y", "empty": emptyFolder}
				writeTree(t, route.source, want)
				writeTree(t, route.source, tree{"cache/x": "x"})
				box.updates(t, 4, 0, route.from, route.to, "--exclude", "cache")
				box.updates(t, 0, 4, route.from, route.to, "--exclude", "cache")

				must(t, os.Remove(filepath.Join(route.source, "link")))
				want[`y/z/e\dit`], want["link"], want["y/new/file"], want["cache/x"], want["mine"] = "two", linkTo+"z", "new", "x", "mine"
				writeTree(t, route.source, tree{`y/z/e\dit`: "two", "link": linkTo + "z", "y/new/file": "new"})
				writeTree(t, route.destination, tree{"mine": "mine"})
				must(t, os.Chtimes(filepath.Join(route.destination, "y/same"), time.Time{}, time.Unix(1e9, 0)))
				box.updates(t, 4, 2, route.from, route.to, "-c")
				wantCopied(t, route.destination, want)
				box.updates(t, 0, 1, route.from+"/y/same", route.to+"/y/")
				box.updates(t, 1, 0, route.from+"/y/same", route.to+"/mine")
			}
		})
	}
}

func TestTransferGivesNewFilesInAProjectToItsOwner(t *testing.T) {
	t.Parallel()
	for name, options := range gnuAndBusyBox() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			box, server := transferBox(t, options)
			site := filepath.Join(server.Home, "shop")
			writeTree(t, site, tree{"index.php": ""})
			if os.Geteuid() == 0 {
				must(t, os.Chown(site, 4000, 5000))
			}
			box.create("project", "shop", record{"server_id": "web", "base_path": site})
			writeTree(t, box.Dir, tree{"up/year/a.jpg": "a"})
			box.exits(0, "transfer", "up", "shop:content/uploads")
			_, owner, _ := strings.Cut(attributes(t, site), " ")
			for _, made := range []string{"content", "content/uploads", "content/uploads/year/a.jpg"} {
				if got := attributes(t, filepath.Join(site, made)); !strings.HasSuffix(got, " "+owner) {
					t.Errorf("%s is %s, want the owner %s", made, got, owner)
				}
			}
		})
	}
}
