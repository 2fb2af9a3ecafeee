package e2e_test

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const repositoryRoot = "../../.."

func TestTheManualHasNoBrokenReference(t *testing.T) {
	root, err := filepath.Abs(repositoryRoot)
	if err != nil {
		t.Fatal(err)
	}
	audit := newSandbox(t, "filesystem").exits(0, "docs", "audit", root)
	if audit.get("data.summary.docs_scanned").Int() == 0 {
		t.Fatalf("no page was read: %s", audit.Stdout)
	}
	for _, broken := range audit.get("data.broken_references").Array() {
		t.Errorf("docs/%s:%s names %s, which is not in this repository", broken.Get("doc"), broken.Get("line"), broken.Get("claim"))
	}
}

// Extensions, scripts and agents ask for these topics by name.
func TestEveryRequiredTopicIsServed(t *testing.T) {
	t.Parallel()
	s := newSandbox(t, "filesystem")
	topics := strings.Fields(`index commands/commands-index
		schemas/component-schema schemas/project-schema schemas/server-schema schemas/fleet-schema schemas/extension-manifest-schema
		architecture/release-pipeline architecture/hooks architecture/api-client architecture/keychain-secrets
		architecture/ssh-key-management architecture/execution-context
		developer-guide/architecture-overview developer-guide/config-directory
		first-deploy coming-from-rust safe-deploys storage limits performance`)
	commands := s.exits(0, "list", "--format", "json").get("data.tree.commands.#.name").Array()
	if len(commands) == 0 {
		t.Fatal("no command is listed")
	}
	for _, name := range commands {
		topics = append(topics, "commands/"+name.String())
	}
	listed := strings.Fields(s.exits(0, "docs", "list").Stdout)
	for _, topic := range topics {
		if !slices.Contains(listed, topic) {
			t.Errorf("docs list lacks %s", topic)
		}
		if page := s.run("docs", topic); page.Status != 0 || !strings.HasPrefix(page.Stdout, "# ") {
			t.Errorf("docs %s exits with %d, and prints no page:\n%s", topic, page.Status, page.Stdout)
		}
	}
}
