//go:build unix

package e2e_test

import (
	"encoding/base64"
	"errors"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"homeboy/adapters/ssh/sshtest"
)

// writeFile runs `file write` on the content.
func (s *shop) writeFile(status int, content string, args ...string) outcome {
	s.t.Helper()
	cmd := s.command(append([]string{"file", "write", "site"}, args...)...)
	cmd.Stdin = strings.NewReader(content)
	out, err := cmd.Output()
	if got, _ := statusOf(err); got != status {
		s.t.Fatalf("file write %q exited with %d, want %d\n%s", args, got, status, out)
	}
	return outcome{Status: status, Stdout: string(out)}
}

func (s *shop) wantFiles(want tree) {
	s.t.Helper()
	if got := readTree(s.t, s.Base); !maps.Equal(got, want) {
		s.t.Fatalf("the site holds\n%.200q\nwant\n%.200q", got, want)
	}
}

func gnuAndBusyBox() map[string]sshtest.Options {
	return map[string]sshtest.Options{"gnu": {Greeting: "Welcome!"}, "busybox": {BusyBox: true}}
}

func TestFileCommandsKeepBytesAndNames(t *testing.T) {
	t.Parallel()
	for name, options := range gnuAndBusyBox() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := newShop(t, options)
			const odd = "d/-it's:1: $a*\n"
			binary := noise(100_000) + "\xff"
			writeTree(t, s.Base, tree{odd: executable + "old", "link": linkTo + odd, "d/Z": emptyFolder})
			wantFields(t, s.writeFile(0, binary, "link").get("data"), map[string]string{"bytes_written": "100002"})
			if s.exits(0, "file", "read", "site", odd, "--raw").Stdout != binary {
				t.Error("the bytes came back changed")
			}
			wantText(t, s.exits(2, "file", "read", "site", odd).get("error"), "hints", "--raw")
			s.writeFile(2, "", "link")
			s.writeFile(0, "a\r\ncaf\xe9 b\r\nc", odd)
			s.exits(0, "file", "edit", "site", "link", "--replace-line", "1", "--replace-line-content", "B")
			s.exits(0, "file", "edit", "--delete-lines", "1", "2", "site", "link", "--dry-run")
			s.wantFiles(tree{odd: executable + "B\r\ncaf\xe9 b\r\nc", "link": linkTo + odd, "d/Z": emptyFolder})

			wantFields(t, s.exits(0, "file", "list", "site", "d").get("data"), map[string]string{
				"entries.#.name": asJSON(t, []string{"Z", odd[2:]}), "entries.1.size": "12", "entries.1.permissions": "rwxr-xr-x",
			})
			wantFields(t, s.exits(0, "file", "find", "site", ".", "--file-type", "f").get("data"), map[string]string{"match_count": "1", "matches.0": s.Base + "/" + odd})
			wantFields(t, s.exits(0, "file", "grep", "site", ".", "b", "-i").get("data"), map[string]string{
				"matches.#.line": "[1,2]", "matches.0.file": s.Base + "/" + odd,
				"matches.1.content_base64": base64.StdEncoding.EncodeToString([]byte("caf\xe9 b\r")),
			})
			s.exits(2, "file", "grep", "site", ".", "[")
			s.exits(1, "file", "find", "site", "absent")
			s.exits(0, "file", "rename", "site", odd, "moved")
			s.exits(0, "file", "download", "site", "moved")
			if got := sshtest.Read(t, filepath.Join(s.Dir, "moved")); got != "B\r\ncaf\xe9 b\r\nc" {
				t.Errorf("the download holds %q", got)
			}
			s.exits(0, "file", "delete", "site", "d", "-r")
			if got := s.exits(0, "file", "delete", "site", "*"); !strings.Contains(got.Stdout+got.Stderr, "nothing was deleted") {
				t.Errorf("a path that names nothing gave %+v", got)
			}
			s.wantFiles(tree{"moved": executable + "B\r\ncaf\xe9 b\r\nc", "link": linkTo + odd})
		})
	}
}

func TestSearchesLeaveOutKeptReleases(t *testing.T) {
	t.Parallel()
	for name, options := range gnuAndBusyBox() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := newShop(t, options)
			const kept, upload = "p/.homeboy/shop/1/a.php", "p/.homeboy-transfer-X/a.php"
			writeTree(t, s.Base, tree{
				"p/shop/a.php": "hit", "p/.homeboyish/a.php": "hit", kept: "hit", upload: "hit", "p/.homeboy-write.php": "hit",
			})
			live := []string{s.Base + "/p/.homeboyish/a.php", s.Base + "/p/shop/a.php"}
			for path, want := range map[string][]string{
				".": live, "p/.homeboy/../shop": {s.Base + "/p/.homeboy/../shop/a.php"},
				"p/.homeboy": {s.Base + "/" + kept}, "p/.homeboy/shop/": {s.Base + "/" + kept},
				kept: {s.Base + "/" + kept}, "p/.homeboy-transfer-X": {s.Base + "/" + upload},
			} {
				wantFields(t, s.exits(0, "file", "grep", "site", path, "hit").get("data"), map[string]string{"matches.#.file": asJSON(t, want)})
				wantFields(t, s.exits(0, "file", "find", "site", path, "--name", "*.php").get("data"), map[string]string{"matches": asJSON(t, want)})
			}
			wantFields(t, s.exits(0, "file", "find", "site", "p", "--max-depth", "1").get("data"), map[string]string{
				"matches": asJSON(t, []string{s.Base + "/p", s.Base + "/p/.homeboyish", s.Base + "/p/shop"}),
			})
		})
	}
}

func TestDeleteSparesWhatTheBasePathNeeds(t *testing.T) {
	t.Parallel()
	s := newLocalShop(t)
	files := tree{"releases/1/www/up": linkTo + "../..", "hop": linkTo + "releases/1", "current": linkTo + "hop"}
	writeTree(t, s.Base, files)
	s.set("project", "site", record{"base_path": s.Base + "/current/www/"})
	for _, name := range []string{"./", "absent/..", "up/1", "up/1/www", s.Base + "/hop", s.Base + "/releases/"} {
		s.exits(2, "file", "delete", "site", name, "-r")
	}
	s.wantFiles(files)
}

func TestACutOffUploadLeavesTheOldFile(t *testing.T) {
	t.Parallel()
	s := newShop(t, sshtest.Options{})
	writeTree(t, s.Base, tree{"a": "old"})
	s.server.CutAfter(3 << 20)
	wantFields(t, s.writeFile(20, noise(8<<20), "a").get("error"), map[string]string{"details.outcome": "unknown"})
	waitFor(t, "the upload to be removed", func() bool { left, _ := os.ReadDir(s.Base); return len(left) == 1 })
	s.wantFiles(tree{"a": "old"})
}

func TestAnEditSparesAFileThatChangedMeanwhile(t *testing.T) {
	t.Parallel()
	s := newLocalShop(t)
	mktemp, err := exec.LookPath("mktemp")
	must(t, err)
	writeTree(t, s.Base, tree{"a": "old\n"})
	// An edit calls mktemp after it has read the file.
	writeTree(t, s.Dir, tree{"bin/mktemp": executable + "#!/bin/sh\necho new >" + s.Base + "/a\nexec " + mktemp + ` "$@"`})
	s.Env = append(s.Env, "PATH="+s.Dir+"/bin:"+os.Getenv("PATH"))
	wantText(t, s.exits(1, "file", "edit", "site", "a", "--append", "x").get("error"), "message", "changed after it was read")
	s.wantFiles(tree{"a": "new\n"})
}

func TestLogsAreShownSearchedFollowedAndCleared(t *testing.T) {
	t.Parallel()
	for name, options := range gnuAndBusyBox() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := newShop(t, options)
			log := filepath.Join(s.Base, "app.log")
			writeTree(t, s.Base, tree{"app.log": "error\nb\nc\nError\nend"})
			s.set("project", "site", record{"remote_logs": record{"pinned_logs": []record{{"path": "absent"}, {"path": "app.log", "tail_lines": 1}}}})
			wantFields(t, s.exits(0, "logs", "list", "site").get("data"), map[string]string{"entries.#.tail_lines": "[100,1]"})
			pinned := s.exits(0, "logs", "show", "site").get("data.pinned_logs")
			wantFields(t, pinned, map[string]string{"logs.#.content": `["","end"]`})
			wantText(t, pinned, "logs.0.error", "No such file")
			wantFields(t, s.exits(0, "logs", "search", "site", "app.log", "^error", "-i", "-n", "2", "-C", "1").get("data.search_result"),
				map[string]string{"matches.#.line_number": "[4,5]", "matches.1.context": "true", "match_count": "1"})

			sees, stop := s.follow(log)
			sees("end")
			must(t, errors.Join(os.Rename(log, log+".1"), os.WriteFile(log, []byte("rotated\n"), 0o644)))
			sees("rotated\n")
			s.exits(0, "logs", "clear", "site", "app.log")
			sshtest.Append(t, log, "cut\n")
			sees("cut\n")
			if status := stop(syscall.SIGINT); status != 0 {
				t.Errorf("an interrupt gave the status %d", status)
			}
			sees, stop = s.follow(log)
			sees("cut\n")
			stop(syscall.SIGKILL)
		})
	}
}

// follow starts `logs show --follow`. stop also waits for the server's tail to end.
func (s *shop) follow(log string) (sees func(string), stop func(os.Signal) int) {
	cmd := s.command("logs", "show", "site", log, "-f", "-n", "1")
	out, err := cmd.StdoutPipe()
	must(s.t, errors.Join(err, cmd.Start()))
	sees = func(want string) {
		got := make([]byte, len(want))
		if _, err := io.ReadFull(out, got); err != nil || string(got) != want {
			s.t.Fatalf("the stream gave %q (%v), want %q", got, err, want)
		}
	}
	return sees, func(signal os.Signal) int {
		must(s.t, cmd.Process.Signal(signal))
		status, _ := statusOf(cmd.Wait())
		waitFor(s.t, "tail to end", func() bool { return !strings.Contains(s.shell(s.Dir, "ps -A -ww -o args"), "-F "+log) })
		return status
	}
}
