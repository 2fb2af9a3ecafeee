package workflow_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"homeboy/adapters/workflow"
	"homeboy/ports"
)

func TestAnOutputOfSeveralLinesIsDelimited(t *testing.T) {
	path := filepath.Join(t.TempDir(), "outputs")
	runner := workflow.Runner{Station: ports.Workstation{Env: []string{"GITHUB_OUTPUT=" + path}}}
	if err := runner.SetOutput("tag", "a\nreleased=true"); err != nil {
		t.Fatal(err)
	}
	written, err := os.ReadFile(path)
	first, rest, _ := strings.Cut(string(written), "\n")
	if end, delimited := strings.CutPrefix(first, "tag<<"); err != nil || !delimited || rest != "a\nreleased=true\n"+end+"\n" {
		t.Errorf("%q, %v", written, err)
	}
}
