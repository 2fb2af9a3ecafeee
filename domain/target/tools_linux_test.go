package target

import (
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/bmatcuk/doublestar/v4"
	"pgregory.net/rapid"
)

// survey lists and hashes a real folder with the real scripts, by GNU's tools or BusyBox's.
func survey(t *rapid.T, place Place, busyBoxDir string) *tree {
	shell, path := "sh", os.Getenv("PATH")
	if rapid.Bool().Draw(t, "busybox") {
		shell, path = filepath.Join(busyBoxDir, "sh"), busyBoxDir
	}
	ask := func(request string) answer {
		cmd := exec.CommandContext(t.Context(), shell, "-c", readingScripts()+steps(call("greet", "MARK", "//cut"), place.aim(), request))
		cmd.Env = []string{"PATH=" + path}
		output, err := cmd.Output()
		if err != nil {
			t.Fatalf("%v", err)
		}
		return (&answerReader{opening: "\nMARK "}).parse(string(output))
	}
	_, live, err := readLive(place, ask("show_live"), "//cut", nil)
	if err != nil {
		t.Fatalf("%v", err)
	}
	live.takeHashes(ask(live.hashUnknown(place, nil)))
	return live
}

func installBusyBox(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	if output, err := exec.CommandContext(t.Context(), "sh", "-c", `"$(command -v busybox)" --install -s "$0"`, dir).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	return dir
}

// plant makes a folder with files that hold their own names.
func plant(r *rapid.T, parent string, names []string) (string, listing) {
	dir, err := os.MkdirTemp(parent, "")
	if err != nil {
		r.Fatal(err)
	}
	planted := listing{}
	for _, name := range names {
		// A name that is already a folder, or lies under a file, is passed over.
		if path := filepath.Join(dir, name); os.MkdirAll(filepath.Dir(path), 0o755) == nil && os.WriteFile(path, []byte(name), 0o644) == nil {
			planted[name] = item{kind: regular, content: fmt.Sprintf("%x", sha256.Sum256([]byte(name)))}
		}
	}
	return dir, planted
}

func TestListingsHoldAnyFileName(t *testing.T) {
	parent, busyBox := t.TempDir(), installBusyBox(t)
	name := joined([]string{"a", " ", "\n", `\`, `\n`, "\r", "'", "-", "*", "é", "\xff", "x/y", "\nd./z", "\t"}, "", 4)
	rapid.Check(t, func(r *rapid.T) {
		dir, want := plant(r, parent, rapid.SliceOfN(name, 1, 6).Draw(r, "names"))
		text := name.Draw(r, "link")
		if want["link"] = (item{kind: link, content: text}); os.Symlink(text, filepath.Join(dir, "link")) != nil {
			r.Fatal("no link")
		}
		if wrong := compare(want, survey(r, Place{Dir: dir}, busyBox).listing("")); len(wrong) > 0 {
			r.Fatalf("%v", wrong)
		}
	})
}

func TestExactlyWhatGlobsMatchIsSpared(t *testing.T) {
	parent, busyBox := t.TempDir(), installBusyBox(t)
	name := joined([]string{"a", "b", "c.log", ".env", "é", "*"}, "/", 4)
	glob := joined([]string{"a", "b", "*", "**", "*.log", "{a,.env}", "?", "[ab]", `\*`}, "/", 3)
	rapid.Check(t, func(r *rapid.T) {
		dir, planted := plant(r, parent, rapid.SliceOfN(name, 1, 12).Draw(r, "names"))
		place := Place{Dir: dir, Preserve: []string{glob.Draw(r, "preserve")}, Volatile: []string{glob.Draw(r, "volatile")}}
		matches := func(glob, name string) bool {
			for ; name != "."; name = filepath.Dir(name) {
				if doublestar.MatchUnvalidated(tidyGlob(glob), name) {
					return true
				}
			}
			return false
		}
		live := survey(r, place, busyBox)
		for name := range planted {
			preserved, volatile := matches(place.Preserve[0], name), matches(place.Volatile[0], name)
			if _, listed := live.entries[name]; within(live.owned, name) != preserved || listed == (preserved || volatile) {
				r.Fatalf("%q: listed is %v, and the server owns %v", name, listed, live.owned)
			}
		}
	})
}

func TestModesAreAppliedAsChmodDoes(t *testing.T) {
	file := filepath.Join(t.TempDir(), "file")
	clause := rapid.StringMatching(`[ugoa]{0,2}([-+=]([rwxXs]{0,3}|[ugo])){1,2}`)
	rapid.Check(t, func(r *rapid.T) {
		before, change := fs.FileMode(rapid.Uint32Range(0, 0o777).Draw(r, "mode")), strings.Join(rapid.SliceOfN(clause, 1, 2).Draw(r, "change"), ",")
		script := `umask 022; touch "$0"; chmod "$1" "$0"; chmod -- "$2" "$0" 2>/dev/null; ls -ld "$0"`
		stat, err := exec.CommandContext(r.Context(), "sh", "-c", script, file, octal(before), change).Output()
		if got := (Modes{Files: change}).apply(before, false); err != nil || got != modeOf(string(stat)) {
			r.Fatalf("got %o, but chmod gives %s (%v)", got, stat, err)
		}
	})
}
