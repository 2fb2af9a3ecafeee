package cli

import (
	"io"
	"io/fs"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/docs"
	"homeboy/ports"
)

func wholeTree(t *testing.T) *cobra.Command {
	t.Helper()
	app, cleanUp := assemble(ports.Workstation{ConfigDir: t.TempDir()}, Streams{Out: io.Discard, Err: io.Discard})
	t.Cleanup(cleanUp)
	return newRoot(app.Areas)
}

func walk(cmd *cobra.Command, visit func(*cobra.Command)) {
	visit(cmd)
	for _, sub := range cmd.Commands() {
		walk(sub, visit)
	}
}

func TestEveryCommandExplainsItself(t *testing.T) {
	walk(wholeTree(t), func(cmd *cobra.Command) {
		path := cmd.CommandPath()
		if cmd.Short == "" || strings.HasSuffix(cmd.Short, ".") {
			t.Errorf("%s needs a summary, without a full stop", path)
		}
		if !strings.Contains(cmd.Example, path) {
			t.Errorf("%s needs an example of itself", path)
		}
		if !command.IsGroup(cmd) && command.EffectOf(cmd) == "" {
			t.Errorf("%s needs an effect", path)
		}
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			if flag.Usage == "" {
				t.Errorf("%s --%s needs a description", path, flag.Name)
			}
		})
	})
}

// checkCommandLines fails for a line that calls a command or a long flag that does not exist.
func checkCommandLines(t *testing.T, root *cobra.Command, source, text string) {
	t.Helper()
	// A page that writes a manifest may go on to use its tool.
	for _, tool := range regexp.MustCompile(`"tool": "(\w+)"`).FindAllStringSubmatch(text, -1) {
		text = strings.ReplaceAll(text, "homeboy "+tool[1]+" ", "tool ")
	}
	text = regexp.MustCompile(`\\\n|'[^'\n]*'|"[^"\n]*"`).ReplaceAllString(text, " _ ")
	for _, line := range regexp.MustCompile(`(?m)^\s*homeboy ([a-z][^|#\n]*)`).FindAllStringSubmatch(text, -1) {
		words, _, _ := strings.Cut(line[1], " -- ")
		cmd, rest, err := root.Find(strings.Fields(words))
		if err != nil || command.IsGroup(cmd) {
			t.Errorf("%s: no such command: homeboy %s", source, line[1])
			continue
		}
		for _, word := range rest {
			name, isFlag := strings.CutPrefix(word, "--")
			name, _, _ = strings.Cut(name, "=")
			takesAny := cmd.DisableFlagParsing || cmd.FParseErrWhitelist.UnknownFlags
			if isFlag && !takesAny && cmd.Flag(name) == nil && name != "format" && name != "output" && name != "help" {
				t.Errorf("%s: %s has no flag %s", source, cmd.CommandPath(), word)
			}
		}
	}
}

func TestExamplesUseRealCommandsAndFlags(t *testing.T) {
	root := wholeTree(t)
	walk(root, func(cmd *cobra.Command) { checkCommandLines(t, root, cmd.CommandPath(), cmd.Example) })
	err := fs.WalkDir(docs.Pages(), ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		page, err := fs.ReadFile(docs.Pages(), path)
		checkCommandLines(t, root, path, string(page))
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	readme, err := os.ReadFile("../../README.md")
	if err != nil {
		t.Fatal(err)
	}
	checkCommandLines(t, root, "README.md", string(readme))
}
