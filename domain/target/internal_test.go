package target

import (
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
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

func joined(parts []string, separator string, most int) *rapid.Generator[string] {
	return rapid.Map(rapid.SliceOfN(rapid.SampledFrom(parts), 1, most), func(drawn []string) string { return strings.Join(drawn, separator) })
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

func TestAnswersSurviveAnyChunking(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		contents := rapid.SliceOfN(joined([]string{"", "\n", "end\n", "\nMAR", "x"}, "", 4), 1, 4).Draw(r, "contents")
		var stream string
		for _, content := range contents {
			stream += "\nMARK text\n" + content + "\nMARK end\n"
		}
		var got []string
		reader := answerReader{opening: "\nMARK ", deliver: func(next answer) { got = append(got, next.text("text")) }}
		for chunk := range slices.Chunk([]byte(stream), rapid.IntRange(1, 30).Draw(r, "chunk")) {
			_, _ = reader.Write(chunk)
		}
		if !slices.Equal(got, contents) {
			r.Fatalf("got %q", got)
		}
	})
}

func TestPruningKeepsGoodAndPinnedReleases(t *testing.T) {
	var history History
	for i, outcome := range []Outcome{Adopted, Deployed, Deployed, Failed, RolledBack, Deployed, Deployed} {
		history = append(history, Release{Number: i + 1, Turn: i + 1, Outcome: outcome, Kept: i < 6, Pinned: outcome == Adopted})
	}
	if pruned, forgotten := history.surplus("", 2); !slices.Equal(pruned, []int{4, 2}) || len(forgotten) > 0 {
		t.Errorf("pruned %v, and forgot %v", pruned, forgotten)
	}
}

func TestTheWayBackStartsWithTheReleaseThatWasReplaced(t *testing.T) {
	// The third was left for the first, and then came the fourth.
	history := History{
		{Number: 1, Turn: 4, Outcome: Deployed, Kept: true},
		{Number: 2, Turn: 2, Outcome: Deployed, Kept: true, Replaced: 1},
		{Number: 3, Turn: 3, Outcome: RolledBack, Kept: true, Replaced: 2},
		{Number: 4, Turn: 5, Outcome: Deployed, Replaced: 1},
	}
	previous, _ := history.Previous("")
	if pruned, _ := history.surplus("", 1); previous.Number != 1 || !slices.Equal(pruned, []int{2}) {
		t.Errorf("a rollback goes to %d, and %v are pruned", previous.Number, pruned)
	}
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
