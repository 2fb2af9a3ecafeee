package e2e_test

import (
	"path/filepath"
	"testing"
)

func TestTheManualHasNoBrokenReference(t *testing.T) {
	root, err := filepath.Abs("../../..")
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
