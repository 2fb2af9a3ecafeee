package target

import (
	"crypto/sha256"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// survey lists a real folder with the real scripts, by GNU's tools or BusyBox's.
func survey(t *rapid.T, place Place, busyBox bool) listing {
	script := readingScripts() + steps(place.aim(), "choose_hasher", `list "$holder"`)
	cmd := exec.CommandContext(t.Context(), "sh", "-c", script)
	if busyBox {
		cmd = exec.CommandContext(t.Context(), "busybox", "sh", "-c", "hasher='busybox sha256sum' escaping_hasher='busybox sha256sum'\n"+strings.ReplaceAll(script, "exec find", "exec busybox find"))
	}
	output, err := cmd.Output()
	if err != nil {
		t.Fatalf("%v", err)
	}
	found, err := parseListing(string(output))
	if err != nil {
		t.Fatalf("%v", err)
	}
	return found
}

// plant makes a folder with files that hold their own names.
func plant(r *rapid.T, parent string, names []string) (string, map[string]item) {
	dir, err := os.MkdirTemp(parent, "")
	if err != nil {
		r.Fatal(err)
	}
	planted := map[string]item{}
	for _, name := range names {
		// A name that is already a folder, or lies under a file, is passed over.
		if path := filepath.Join(dir, name); os.MkdirAll(filepath.Dir(path), 0o755) == nil && os.WriteFile(path, []byte(name), 0o644) == nil {
			planted[name] = item{content: fmt.Sprintf("%x", sha256.Sum256([]byte(name)))}
		}
	}
	return dir, planted
}

func joined(parts []string, separator string, most int) *rapid.Generator[string] {
	return rapid.Map(rapid.SliceOfN(rapid.SampledFrom(parts), 1, most), func(drawn []string) string { return strings.Join(drawn, separator) })
}

func TestListingsHoldAnyFileName(t *testing.T) {
	parent := t.TempDir()
	name := joined([]string{"a", " ", "\n", `\`, `\n`, "\r", "'", "-", "*", "é", "\xff", "x/y", "\nd./z", "\t"}, "", 4)
	rapid.Check(t, func(r *rapid.T) {
		dir, want := plant(r, parent, rapid.SliceOfN(name, 1, 6).Draw(r, "names"))
		if got := survey(r, Place{Dir: dir}, rapid.Bool().Draw(r, "busybox")).items; !maps.Equal(got, want) {
			r.Fatalf("got %v, want %v", got, want)
		}
	})
}

// The server may spare more than a glob with ** and other wildcards names, but never less.
func TestTheServerSparesWhatGlobsMatch(t *testing.T) {
	parent := t.TempDir()
	name := joined([]string{"a", "b", "c.log", ".env"}, "/", 4)
	glob := joined([]string{"a", "b", "*", "**", "*.log", "{a,.env}", "?", "[ab]"}, "/", 3)
	rapid.Check(t, func(r *rapid.T) {
		dir, planted := plant(r, parent, rapid.SliceOfN(name, 1, 12).Draw(r, "names"))
		place := Place{Dir: dir, Preserve: []string{glob.Draw(r, "glob")}}
		listed := survey(r, place, rapid.Bool().Draw(r, "busybox")).items
		exact := !strings.Contains(place.Preserve[0], "**")
		for name := range planted {
			if _, hashed := listed[name]; (hashed && place.exempts(name)) || (!hashed && exact && !place.exempts(name)) {
				r.Fatalf("%q: hashed is %v", name, hashed)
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
	got := history.surplus("", 2, func(int) bool { return false })
	if want := []string{"4", "4.list", "2", "2.list"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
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
