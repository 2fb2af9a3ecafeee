package auditrules

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"homeboy/domain/catalog"
	"homeboy/domain/corpus"
	"homeboy/domain/fault"
	"homeboy/domain/finding"
	"homeboy/domain/jsondoc"
	"homeboy/domain/shape"
	"homeboy/domain/sourcetree"
	"homeboy/ports"
)

const (
	rulesFile = ".homeboy/audit-rules.json"
	rulesKey  = "audit_rules"
)

// Rules are a code base's own.
type Rules struct {
	LayerRules   []layerRule `json:"layer_rules"`
	TestTopology struct {
		Enabled bool `json:"enabled"`
	} `json:"test_topology"`
}

type layerRule struct {
	Name   string `json:"name" required:"true"`
	Forbid struct {
		Glob     string   `json:"glob" required:"true"`
		Patterns []string `json:"patterns"`
	} `json:"forbid" required:"true"`
	Allow struct {
		Glob string `json:"glob"`
	} `json:"allow"`
}

// Load reads the rules of the code base in root, which may have none.
func Load(files ports.FileReader, root string) (Rules, error) {
	for _, name := range []string{rulesFile, catalog.RepositoryFile} {
		file := filepath.Join(root, filepath.FromSlash(name))
		content, err := files.ReadFile(file, jsondoc.MaxBytes)
		if errors.Is(err, fs.ErrNotExist) {
			continue
		}
		if err != nil {
			return Rules{}, fault.IO("read "+file, err)
		}
		document, err := jsondoc.Parse(content)
		if err != nil {
			return Rules{}, fault.New(fault.ConfigInvalidJSON, "%s is not valid JSON: %w", file, err).
				With(fault.Details{"path": file, "error": err.Error()}).Hint("Mend the file, or restore it from git.")
		}
		if name != rulesFile || document.Has(rulesKey) {
			document = document.Get(rulesKey)
		}
		return decodeRules(file, document)
	}
	return Rules{}, nil
}

func decodeRules(file string, document jsondoc.Value) (rules Rules, err error) {
	if document.IsNull() {
		return rules, nil
	}
	form := shape.Of[Rules]()
	if err := form.Decode(form.Respell(document), &rules); err != nil {
		return rules, fault.InvalidValue(rulesKey, file, "the audit rules in %s are wrong: %v", file, err).Hint("See: homeboy docs auditing")
	}
	if rules.TestTopology.Enabled {
		return rules, fault.InvalidValue(rulesKey+".test_topology.enabled", "true", "%s turns on test_topology, which this Homeboy does not support", file).
			Hint("Set test_topology.enabled to false to run the rest of the audit.")
	}
	for _, rule := range rules.LayerRules {
		for _, glob := range []string{rule.Forbid.Glob, rule.Allow.Glob} {
			if err := sourcetree.CheckGlob(rulesKey+".layer_rules", glob); err != nil {
				return rules, err
			}
		}
	}
	return rules, nil
}

// Layers finds forbidden text in files of any type, and lists those that it cannot read.
func (r Rules) Layers(code *corpus.Corpus) (findings []finding.Finding, skipped []corpus.Skipped) {
	silencer := code.Silencer()
	for _, file := range code.Tree.Files {
		rules := r.rulesFor(file)
		if left, ok := code.Skip(file); len(rules) == 0 || ok && !left.Failed {
			continue
		}
		text, err := code.Text(file)
		if err != nil {
			skipped = append(skipped, corpus.Failure(file, err))
		}
		if corpus.IsBinary(text) {
			continue
		}
		for _, rule := range rules {
			for _, pattern := range slices.Compact(slices.Sorted(slices.Values(rule.Forbid.Patterns))) {
				findings = append(findings, rule.firstBreach(file, text, pattern, silencer)...)
			}
		}
	}
	return findings, skipped
}

func (r Rules) rulesFor(file string) (rules []layerRule) {
	// The rules spell out the very text that they forbid.
	if file == rulesFile || file == catalog.RepositoryFile {
		return nil
	}
	for _, rule := range r.LayerRules {
		if sourcetree.Match(rule.Forbid.Glob, file) && !sourcetree.Match(rule.Allow.Glob, file) {
			rules = append(rules, rule)
		}
	}
	return rules
}

// firstBreach passes over silenced uses, so that one comment does not excuse a whole file.
func (r layerRule) firstBreach(file, text, pattern string, silencer *corpus.Silencer) []finding.Finding {
	for line := 1; pattern != ""; {
		before, after, found := strings.Cut(text, pattern)
		if !found {
			break
		}
		line += strings.Count(before, "\n")
		at := finding.Place{File: file, StartLine: line, EndLine: line + strings.Count(pattern, "\n")}
		breach := finding.New(finding.LayerOwnershipViolation, at, pattern,
			fmt.Sprintf("Rule '%s' forbids '%s' in %s", r.Name, pattern, r.Forbid.Glob), "Move this code to the layer that owns it")
		if !silencer.Silences(breach) {
			return []finding.Finding{breach}
		}
		text, line = after, at.EndLine
	}
	return nil
}
