package auditreport

import (
	"strings"
	"testing"

	"github.com/tidwall/gjson"

	"homeboy/domain/finding"
	"homeboy/ports"
)

const markup = "</script><img src=x>{{script}}"

// sameText gives every file one content.
type sameText struct{ ports.FileReader }

func (sameText) ReadFile(string, int64) ([]byte, error) {
	return []byte("unquoted\r\n" + markup + "\r\n"), nil
}

func copied(line int) finding.Finding {
	found := finding.New(finding.DuplicateBlock, finding.Place{File: "a b/c:#<i>.php", StartLine: line, EndLine: line + 4}, "", "Copied", "Share it")
	found.Related = []finding.Place{{File: markup, StartLine: 2, EndLine: 6}}
	return found
}

func sarifResults(t *testing.T, findings ...finding.Finding) gjson.Result {
	t.Helper()
	log, err := Report{Findings: findings}.SARIF()
	if err != nil {
		t.Fatal(err)
	}
	return gjson.GetBytes(log, "runs.0.results")
}

func TestSARIF(t *testing.T) {
	results := sarifResults(t, copied(2), copied(20), finding.New(finding.DirectorySprawl, finding.Place{File: "."}, "", "Many", ""))
	for path, want := range map[string]string{
		"#.level": `["warning","warning","note"]`,
		"0.locations.0.physicalLocation.artifactLocation.uri": "a%20b/c%3A%23%3Ci%3E.php",
		"0.relatedLocations.0.physicalLocation.region":        `{"startLine":2,"endLine":6}`,
		"2.locations.0.physicalLocation.region":               `{"startLine":1,"endLine":1}`,
	} {
		if got := results.Get(path).String(); got != want {
			t.Errorf("%s is %s, want %s", path, got, want)
		}
	}
	first := results.Get("0.partialFingerprints").Raw
	if first == results.Get("1.partialFingerprints").Raw || first != sarifResults(t, copied(3)).Get("0.partialFingerprints").Raw {
		t.Errorf("fingerprints must differ between findings, and outlast a shift of lines: %s", results)
	}
	if got := sarifResults(t).Raw; got != "[]" {
		t.Errorf("a clean audit has the results %s", got)
	}
}

func TestHTMLKeepsMarkupAsText(t *testing.T) {
	written, err := Report{Component: markup, Findings: []finding.Finding{copied(2)}, Warnings: []string{markup}}.HTML(sameText{}, "/")
	page := string(written)
	if err != nil || strings.Contains(page, "<img") || strings.Count(page, "</script>") != 2 || strings.Contains(page, "innerHTML") {
		t.Fatalf("error %v in the page %s", err, page)
	}
	_, data, _ := strings.Cut(page, `type="application/json">`)
	if got := gjson.Get(data, "code.@values.0.lines").Map(); got["2"].Str != markup || got["1"].Exists() {
		t.Errorf("the quoted lines are %v", got)
	}
}
