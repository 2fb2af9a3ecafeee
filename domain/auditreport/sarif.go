package auditreport

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"net/url"
	"path"
	"strings"

	"homeboy/domain/finding"
)

const (
	sarifSchema = "https://json.schemastore.org/sarif-2.1.0.json"
	sourceRoot  = "%SRCROOT%"
	// fingerprintKey gets a new version whenever the same finding would hash differently.
	fingerprintKey = "homeboyFinding/v1"
)

// SARIF writes the report as a SARIF 2.1.0 log of one run.
func (r Report) SARIF() ([]byte, error) {
	run := sarifRun{Results: make([]sarifResult, 0, len(r.Findings)), Invocations: []sarifInvocation{{Successful: true}}}
	run.Tool.Driver = sarifDriver{Name: "homeboy", Version: r.Version}
	ruleIndex := map[finding.Kind]int{}
	for i, rule := range finding.Rules() {
		ruleIndex[rule.Kind] = i
		run.Tool.Driver.Rules = append(run.Tool.Driver.Rules, describeRule(rule))
	}
	seen := map[[sha256.Size]byte]int{}
	for _, found := range r.Findings {
		// Neither lines nor the description count: both change with edits nearby.
		identity := sha256.Sum256([]byte(found.Fingerprint() + "\x00" + found.Subject))
		seen[identity]++
		run.Results = append(run.Results, r.result(found, ruleIndex[found.Kind], fmt.Sprintf("%x:%d", identity[:16], seen[identity])))
	}
	for _, warning := range r.Warnings {
		run.Invocations[0].Notifications = append(run.Invocations[0].Notifications, sarifNotification{"warning", message(warning)})
	}
	log, err := json.Marshal(sarifLog{Schema: sarifSchema, Version: "2.1.0", Runs: []sarifRun{run}})
	return append(log, '\n'), err
}

func describeRule(rule finding.Rule) sarifRule {
	described := sarifRule{
		ID: rule.Kind, Name: rule.Kind.Title(), Short: message(rule.Summary), Full: message(rule.Summary + "."),
		Help: message(rule.Summary + ". `homeboy docs auditing` gives the rule, and ways to silence it."),
	}
	described.Default.Level = level(rule.Severity)
	return described
}

func (r Report) result(found finding.Finding, ruleIndex int, fingerprint string) sarifResult {
	text := found.Description
	if found.Suggestion != "" {
		text = strings.TrimSuffix(text, ".") + ". " + found.Suggestion
	}
	written := sarifResult{
		RuleID: found.Kind, RuleIndex: ruleIndex, Level: level(found.Severity), Message: message(text),
		Locations:    []sarifLocation{r.location(found.Place(), 0)},
		Fingerprints: map[string]string{fingerprintKey: fingerprint},
	}
	written.Properties.Convention = found.Convention
	for i, place := range found.Related {
		written.Related = append(written.Related, r.location(place, i+1))
	}
	return written
}

func (r Report) location(place finding.Place, id int) sarifLocation {
	segments := strings.Split(path.Join(r.Prefix, place.File), "/")
	for i, segment := range segments {
		// A colon would make a scheme of the first segment.
		segments[i] = strings.ReplaceAll(url.PathEscape(segment), ":", "%3A")
	}
	at := sarifLocation{ID: id}
	at.Physical.Artifact = sarifArtifact{URI: strings.Join(segments, "/"), Base: sourceRoot}
	start := max(place.StartLine, 1) // GitHub requires a region even of a folder.
	at.Physical.Region = sarifRegion{start, max(start, place.EndLine)}
	return at
}

func level(severity finding.Severity) string {
	if severity == finding.Warning {
		return "warning"
	}
	return "note"
}

// message keeps text from being read as a placeholder, {0}, or as a link, [text](target).
func message(text string) sarifMessage {
	text = strings.ReplaceAll(strings.ReplaceAll(text, "{", "{{"), "}", "}}")
	if strings.Contains(text, "](") {
		text = strings.NewReplacer(`\`, `\\`, "[", `\[`, "]", `\]`).Replace(text)
	}
	return sarifMessage{text}
}
