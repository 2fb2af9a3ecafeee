//go:build unix

package e2e_test

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"homeboy/adapters/ssh/sshtest"
)

// attributes returns a file's mode, owner and group.
func attributes(t *testing.T, path string) string {
	t.Helper()
	info, err := os.Lstat(path)
	must(t, err)
	stat := info.Sys().(*syscall.Stat_t)
	return fmt.Sprintf("%v %d:%d", info.Mode(), stat.Uid, stat.Gid)
}

// oldFiles makes files of several modes, and as root of several owners too.
func oldFiles(t *testing.T, root string) map[string]string {
	t.Helper()
	modes := map[string]fs.FileMode{".env": 0o600, "d/-it's $(odd)\n*": 0o640, "d/fixed": 0o444, "d/e/run": 0o750 | fs.ModeSetuid}
	for i := range 130 { // More than the server handles at once.
		modes[fmt.Sprintf("many/%03d", i)] = []fs.FileMode{0o600, 0o664, 0o755}[i/7%3]
	}
	made := map[string]string{}
	for name, mode := range modes {
		path := filepath.Join(root, name)
		writeTree(t, root, tree{name: "old"})
		if os.Geteuid() == 0 {
			must(t, os.Chown(path, 4000+len(name), 5000))
		}
		must(t, os.Chmod(path, mode))
		made[name] = attributes(t, path)
	}
	return made
}

func TestTransferKeepsTheModeAndOwnerOfWhatItReplaces(t *testing.T) {
	t.Parallel()
	for name, options := range gnuAndBusyBox() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			box, server := transferBox(t, options)
			for _, route := range []struct{ from, source, to, destination string }{
				{"", filepath.Join(box.Dir, "a"), "web:", filepath.Join(server.Home, "pushed")},
				{"web:", filepath.Join(server.Home, "b"), "", filepath.Join(box.Dir, "pulled")},
				{"web:", filepath.Join(server.Home, "c"), "web:", filepath.Join(server.Home, "passed")},
			} {
				want := oldFiles(t, route.destination)
				writeTree(t, route.destination, tree{"was-link": linkTo + ".env", "now-link": executable + "old"})
				writeTree(t, route.source, tree{"fresh": executable + "new", "was-link": "new", "now-link": linkTo + ".env"})
				for _, name := range []string{"fresh", "was-link"} {
					want[name] = attributes(t, filepath.Join(route.source, name))
				}
				for name := range want {
					if name != "fresh" {
						writeTree(t, route.source, tree{name: "new"})
					}
				}

				box.exits(0, "transfer", route.from+route.source+"/.env", route.to+route.destination+"/.env")
				box.exits(0, "transfer", "-r", route.from+route.source, route.to+route.destination)
				for name, want := range want {
					path := filepath.Join(route.destination, name)
					if got, text := attributes(t, path), sshtest.Read(t, path); got != want || text != "new" {
						t.Errorf("%q is %s and holds %q, want %s", path, got, text, want)
					}
				}
			}
		})
	}
}

func TestTransferKeepsTheModeWhereItCannotKeepTheOwner(t *testing.T) {
	t.Parallel()
	for name, options := range gnuAndBusyBox() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			options.Unprivileged = true
			box, server := transferBox(t, options)
			writeTree(t, box.Dir, tree{"run": "new"})
			writeTree(t, server.Home, tree{"run": "old"})
			path := filepath.Join(server.Home, "run")
			must(t, os.Chmod(path, 0o750|fs.ModeSetuid))
			box.exits(0, "transfer", "run", "web:run")

			want := 0o750 | fs.ModeSetuid
			if os.Geteuid() == 0 { // Only then is the server's user another.
				want = 0o750
			}
			info, err := os.Stat(path)
			must(t, err)
			if info.Mode() != want || sshtest.Read(t, path) != "new" {
				t.Errorf("the mode is %v, want %v and the new text", info.Mode(), want)
			}
		})
	}
}
