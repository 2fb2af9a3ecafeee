//go:build unix

package e2e_test

import (
	"archive/tar"
	"bytes"
	"io"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/creack/pty"

	"homeboy/adapters/ssh/sshtest"
)

// transferBox has the server "web" on a real sshd.
func transferBox(t *testing.T, options sshtest.Options) (*sandbox, *sshtest.Server) {
	t.Helper()
	server, box := sshtest.Start(t, options), newSandbox(t, "filesystem")
	box.Env = append(box.Env, "HOMEBOY_SSH_CONFIG="+server.Config)
	box.create("server", "web", record{"host": server.Host, "port": server.Port, "user": server.User})
	return box, server
}

func wantCopied(t *testing.T, root string, want tree) {
	t.Helper()
	if got := readTree(t, root); !maps.Equal(got, want) {
		t.Fatalf("%s holds\n%q\nwant\n%q", root, got, want)
	}
}

func TestTransferKeepsATreeOnEveryRoute(t *testing.T) {
	t.Parallel()
	for name, options := range map[string]sshtest.Options{
		"GNU":     {Greeting: "Welcome", Config: []string{"MaxSessions 2"}},
		"BusyBox": {BusyBox: true, Unprivileged: true, Config: []string{"MaxSessions 1"}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			box, server := transferBox(t, options)
			relay := server.NewRelay()
			box.create("server", "other", record{"host": relay.Host, "port": relay.Port, "user": server.User})
			want := tree{
				"bin/run": executable + "#!", "bin/up": linkTo + "../.env", "empty": emptyFolder, ".env": "", "out": linkTo + "/nowhere",
				"-it's $(odd)!\n\\n\xff*": "odd", strings.Repeat("long/", 30) + "name": "deep", "bin/cache/pages": "kept",
			}
			writeTree(t, filepath.Join(box.Dir, "site"), want)
			writeTree(t, filepath.Join(box.Dir, "site"), tree{"bin/a.log": "x", "cache/pages/1": "x", "cache/b.tmp": "x"})
			writeTree(t, server.Home, tree{"one/bin/run": executable + "old", "one/bin/mine": "mine", "one/.env": linkTo + "bin"})
			server.Own(server.Home)
			box.exits(0, "transfer", "site", "web:one", "--exclude", "*.log")
			must(t, os.Link(filepath.Join(server.Home, "one/bin/mine"), filepath.Join(server.Home, "one/twin")))
			want["bin/mine"], want["twin"], want["cache"] = "mine", "mine", emptyFolder

			box.exits(0, "transfer", "web:one/", "other:~/new/two", "-c", "--exclude", "cache/pages", "--exclude", "?.tmp")
			wantCopied(t, filepath.Join(server.Home, "new/two"), want)
			writeTree(t, box.Dir, tree{"back/bin/run": executable + "old"})
			box.exits(0, "transfer", "other:new/two", "back", "-r")
			wantCopied(t, filepath.Join(box.Dir, "back"), want)

			box.exits(0, "transfer", "web:one/bin/run", "files/")
			box.exits(0, "transfer", "files/run", "web:one/empty")
			wantCopied(t, filepath.Join(server.Home, "one/empty"), tree{"run": executable + "#!"})
			box.exits(0, "transfer", "web:one/bin/run", "web:again")
			wantText(t, box.exits(1, "transfer", "web:one", "none").get("data"), "error", "--recursive")
		})
	}
}

func TestTransferThatFailsChangesNothing(t *testing.T) {
	t.Parallel()
	box, server := transferBox(t, sshtest.Options{})
	before := tree{"site/a": "old", "site/z": linkTo + "../elsewhere", "elsewhere": emptyFolder}
	writeTree(t, server.Home, before)
	writeTree(t, box.Dir, tree{"site/a": strings.Repeat("new", 1<<20), "site/z/file": "new"})
	wantText(t, box.exits(1, "transfer", "site", "web:site").get("data"), "error", "site/z is a file or a link")
	wantText(t, box.exits(1, "transfer", "web:site/", "site").get("data"), "error", "site/z is a folder")
	server.CutAfter(1 << 20)
	box.exits(1, "transfer", "site/a", "web:site/a")
	waitFor(t, "the stage to go", func() bool {
		found, _ := filepath.Glob(filepath.Join(server.Home, "site/.homeboy*"))
		return len(found) == 0
	})
	wantCopied(t, server.Home, before)
}

func TestTransferShowsProgressAndCleansUpAfterCtrlC(t *testing.T) {
	t.Parallel()
	box, server := transferBox(t, sshtest.Options{})
	writeTree(t, server.Home, tree{"huge": ""})
	must(t, os.Truncate(filepath.Join(server.Home, "huge"), 20<<30))
	cmd := box.command("transfer", "web:huge", "new/huge")
	terminal, err := pty.Start(cmd)
	must(t, err)
	defer func() { _ = terminal.Close() }()
	for screen, piece := "", make([]byte, 4096); !strings.Contains(screen, " of 21.5 GB"); {
		n, err := terminal.Read(piece)
		must(t, err)
		screen += string(piece[:n])
	}
	must(t, cmd.Process.Signal(os.Interrupt))
	_, _ = io.Copy(io.Discard, terminal) // Linux ends a terminal's output with an error.
	if status, _ := statusOf(cmd.Wait()); status != 130 {
		t.Errorf("status %d", status)
	}
	wantCopied(t, box.Dir, tree{})
}

func TestTransferRefusesAStrayOrUnfinishedArchive(t *testing.T) {
	t.Parallel()
	box, tools := newSandbox(t, "filesystem"), t.TempDir()
	box.Env = append(box.Env, "PATH="+tools+":"+os.Getenv("PATH"))
	box.create("server", "web", record{"host": "localhost", "user": "tester"})
	root, way := tar.Header{Name: "./", Typeflag: tar.TypeDir}, tar.Header{Name: "./way", Typeflag: tar.TypeSymlink, Linkname: box.Dir}
	for _, sent := range []struct {
		headers      []tar.Header
		status, want string
	}{
		{[]tar.Header{root, {Name: "./../../stray"}}, "0", "refused"},
		{[]tar.Header{root, {Name: box.Dir + "/stray"}}, "0", "refused"},
		{[]tar.Header{root, way, {Name: "./way/stray"}}, "0", "refused"},
		{[]tar.Header{root, way, {Name: "./way/", Typeflag: tar.TypeDir}}, "0", "refused"},
		{[]tar.Header{root, {Name: "./first"}}, "2", "status 2"},
	} {
		var packed bytes.Buffer
		archive := tar.NewWriter(&packed)
		for _, header := range sent.headers {
			must(t, archive.WriteHeader(&header))
		}
		writeTree(t, tools, tree{"sent": packed.String(), "tar": executable + "#!/bin/sh\ncat " + tools + "/sent; exit " + sent.status})
		wantText(t, box.exits(1, "transfer", "-r", "web:"+tools, "copy").get("data"), "error", sent.want)
		wantCopied(t, box.Dir, tree{})
	}
}
