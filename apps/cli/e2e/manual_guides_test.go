//go:build unix

package e2e_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// codeBlocks joins the fenced blocks of one language in a page of this repository.
func codeBlocks(t *testing.T, page, language string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(repositoryRoot, page))
	must(t, err)
	var code strings.Builder
	for _, block := range regexp.MustCompile("(?s)```"+language+"\n(.*?)```").FindAllStringSubmatch(string(text), -1) {
		code.WriteString(block[1])
	}
	if code.Len() == 0 {
		t.Fatalf("%s has no %s block", page, language)
	}
	return code.String()
}

// guideScript is a page's commands, stopping at the first that fails.
func guideScript(t *testing.T, page string) string {
	t.Helper()
	return "set -e\n" + codeBlocks(t, page, "sh")
}

func TestTheCommandsOfWritingAnExtensionWork(t *testing.T) {
	t.Parallel()
	s := newSandbox(t, "filesystem")
	output := s.shell(s.Dir, guideScript(t, "docs/writing-an-extension.md"))
	for _, want := range []string{"Hello world", "5 welcome.md", "A note is unfinished", "lint found the TODO", "\n./welcome.md\n", "Counts, lints and packs"} {
		if !strings.Contains(output, want) {
			t.Errorf("the output lacks %q:\n%s", want, output)
		}
	}
}

func TestTheCommandsOfTheFirstDeployWork(t *testing.T) {
	t.Parallel()
	s, site := newNewcomer(t, "my-plugin", tree{"my-plugin.php": hoursHeader("1.1.0")}), startWordPress(t, wordpressOptions{})
	site.put(tree{"plugins/my-plugin/my-plugin.php": hoursHeader("1.0.0")})
	site.activate("wp_", "my-plugin/my-plugin.php")
	site.sql("UPDATE wp_options SET option_value = 'Bakery' WHERE option_name = 'blogname'")
	writeTree(t, s.server.Home, tree{"public_html": linkTo + site.Root})

	output := s.shell(s.Home, strings.NewReplacer(
		"~/code/my-plugin", "'"+s.Dir+"'",
		"setup deploy@web.example.com", strings.Join(s.setupArgs("--yes"), " "),
	).Replace(guideScript(t, "docs/first-deploy.md")))

	if !strings.Contains(output, "rolled_back") {
		t.Errorf("no release was rolled back:\n%s", output)
	}
	site.wantPage("/", "hours 1.0.0")
	s.exits(0, "deploy", "my-plugin", "--shared")
	site.wantPage("/", "hours 1.1.0")

	// The checks that another guide suggests must pass on a working config.
	s.shell(s.Dir, guideScript(t, "docs/coming-from-rust.md"))
}

func TestTheReadmeShowsWhatTheDemoPrints(t *testing.T) {
	t.Parallel()
	output := newSandbox(t, "filesystem").shell(repositoryRoot, `scripts/demo.sh "$(command -v homeboy)"`)
	// Sites report their steps side by side, in no fixed order, so the README leaves those lines out.
	output = regexp.MustCompile(`(?m)^\S*opening-hours: \w+\n`).ReplaceAllString(output, "")
	for sample := range strings.SplitSeq("\n"+codeBlocks(t, "README.md", "console"), "\n$ ") {
		if !strings.Contains(output, "\n$ "+sample) {
			t.Errorf("the demo does not print:\n$ %s\nIt prints:\n%s", sample, output)
		}
	}
}
