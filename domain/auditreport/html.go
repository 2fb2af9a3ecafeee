package auditreport

import (
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"encoding/json"
	"html"
	"strings"

	"homeboy/domain/finding"
	"homeboy/ports"
)

// maxRelated keeps a group of n copies from costing n² places.
const maxRelated = 20

var (
	//go:embed page/page.html
	pageFrame string
	//go:embed page/page.css
	pageStyle string
	//go:embed page/treemap.js
	treemapScript string
	//go:embed page/findings.js
	findingsScript string
	//go:embed page/page.js
	pageScript string
)

// pageData is what the page's script reads.
type pageData struct {
	Findings []pageFinding           `json:"findings"`
	Lines    map[string]int          `json:"lines"`
	Rules    map[finding.Kind]string `json:"rules"`
	Warnings []string                `json:"warnings,omitempty"`
	Code     map[string]excerpt      `json:"code"`
}

type pageFinding struct {
	finding.Finding
	// Copy says that the finding's places are to be shown side by side.
	Copy bool `json:"copy,omitempty"`
	// Omitted counts the related places that were left out.
	Omitted int `json:"omitted,omitempty"`
}

// HTML writes the report as a page that needs no other file and no network.
// The code of duplicates is read from the files under root.
func (r Report) HTML(files ports.FileReader, root string) ([]byte, error) {
	data := pageData{Findings: make([]pageFinding, 0, len(r.Findings)), Lines: r.Lines, Rules: map[finding.Kind]string{}, Warnings: r.Warnings}
	for _, found := range r.Findings {
		shown := pageFinding{Finding: found, Copy: isCopy(found), Omitted: max(len(found.Related)-maxRelated, 0)}
		shown.Related = found.Related[:len(found.Related)-shown.Omitted]
		data.Findings = append(data.Findings, shown)
		data.Rules[found.Kind] = found.Kind.Rule().Summary
	}
	data.Code = excerpts(files, root, data.Findings)
	// Marshal escapes < and >, so no text can close the element that holds it.
	encoded, err := json.Marshal(data)
	if err != nil {
		return nil, err
	}
	script := "'use strict';\n" + treemapScript + findingsScript + pageScript
	return []byte(strings.NewReplacer(
		"{{component}}", html.EscapeString(r.Component),
		"{{version}}", html.EscapeString(r.Version),
		"{{policy}}", "default-src 'none'; style-src "+digest(pageStyle)+"; script-src "+digest(script),
		"{{style}}", pageStyle,
		"{{data}}", string(encoded),
		"{{script}}", script,
	).Replace(pageFrame)), nil
}

func isCopy(found finding.Finding) bool {
	switch found.Kind {
	case finding.DuplicateFunction, finding.DuplicateBlock, finding.IntraMethodDuplicate, finding.NearDuplicate:
		return len(found.Related) > 0
	default:
		return false
	}
}

// digest names an inline element in a content security policy. Browsers read CRLF as LF.
func digest(content string) string {
	sum := sha256.Sum256([]byte(strings.ReplaceAll(content, "\r\n", "\n")))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}
