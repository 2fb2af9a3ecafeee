package remote_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"homeboy/domain/remote"
)

func TestFolderAndWordsArriveAsTyped(t *testing.T) {
	home := t.TempDir()
	awkward := rapid.StringMatching("[-a '\"$`\\\\*;=~\n]{1,6}")
	rapid.Check(t, func(t *rapid.T) {
		name, word := awkward.Draw(t, "name")+"x", awkward.Draw(t, "word")
		dir := filepath.Join(home, name)
		if err := os.MkdirAll(dir, 0o700); err != nil {
			t.Fatal(err)
		}
		base := rapid.SampledFrom([]string{home + "/", "~/", ""}).Draw(t, "start") + name
		cmd := exec.CommandContext(t.Context(), "sh", "-c", remote.InFolder(base, "pwd; "+remote.CommandLine([]string{"printf", "%s", word})))
		cmd.Dir, cmd.Env = home, []string{"HOME=" + home, "PWD=" + home}
		if output, err := cmd.Output(); err != nil || string(output) != strings.Join([]string{dir, word}, "\n") {
			t.Fatalf("got %q, %v", output, err)
		}
	})
}
