package workflow_test

import (
	"io"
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

func TestWhatAToolPrintsIsNoCommand(t *testing.T) {
	var log strings.Builder
	workflow.Runner{Log: &log}.Group("lint", func(tool io.Writer) { _, _ = io.WriteString(tool, "::error::forged") })
	lines := strings.Split(log.String(), "\n")
	if resume, stopped := strings.CutPrefix(lines[1], "::stop-commands::"); !stopped || lines[3] != "::"+resume+"::" || lines[4] != "::endgroup::" {
		t.Errorf("the log is %q", lines)
	}
}
