//go:build unix

package e2e_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"homeboy/adapters/ssh/sshtest"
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
	server := sshtest.Start(t, sshtest.Options{})
	base := filepath.Join(server.Home, "shop")
	must(t, os.Mkdir(base, 0o755))
	s := newSandbox(t, "filesystem")
	s.Env = append(s.Env, "HOMEBOY_SSH_CONFIG="+server.Config)

	s.shell(repositoryRoot, strings.NewReplacer(
		"--host web.example.com", fmt.Sprintf("--host %s --port %d", server.Host, server.Port),
		"--user deploy", "--user "+server.User,
		"/var/www/shop", "'"+base+"'",
	).Replace(guideScript(t, "docs/first-deploy.md")))

	if server.Connections() == 0 {
		t.Error("the guide never reached the server")
	}
	if style := sshtest.Read(t, filepath.Join(base, "wp-content/themes/plain-theme/style.css")); !strings.Contains(style, "Version: 1.0.0") {
		t.Errorf("the rollback left this live:\n%s", style)
	}
	wantFields(t, s.exits(0, "deploy", "shop", "--check").get("data"), map[string]string{
		`results.#(id=="opening-hours").component_status`: "up_to_date",
		`results.#(id=="plain-theme").local_version`:      "1.0.1",
	})
	if history := s.exits(0, "history", "shop", "plain-theme").Stdout; !strings.Contains(history, "rolled_back") {
		t.Errorf("no release was rolled back:\n%s", history)
	}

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
