package doctool

import (
	"cmp"
	"context"
	"maps"
	"path"
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"

	"homeboy/domain/corpus"
	"homeboy/domain/docclaim"
	"homeboy/domain/extension"
	"homeboy/domain/fault"
	"homeboy/domain/sourcetree"
)

// Mention is the first place where the code names a feature.
type Mention struct {
	Name       string `json:"name"`
	SourceFile string `json:"source_file"`
	Line       int    `json:"line"`
	Pattern    string `json:"pattern"`
}

// Feature is something that the code offers, as an extension's pattern finds it.
type Feature struct {
	Mention
	Documented  bool    `json:"documented"`
	Description string  `json:"description,omitempty"`
	Fields      []Field `json:"fields,omitempty"`
}

// Field is a member of the block that follows a feature.
type Field struct {
	Name        string `json:"name"`
	Description string `json:"description,omitempty"`
}

type featurePattern struct {
	*regexp.Regexp
	// required is text that every match holds. Most files lack it, which is quick to see.
	required string
	context  extension.FeatureContext
}

// features are in order of file and line.
func (s *Service) features(ctx context.Context, of subject, extensions []extension.Extension) ([]Feature, error) {
	features := []Feature{}
	patterns, err := featurePatterns(extensions)
	if err != nil || len(patterns) == 0 {
		return features, err
	}
	tree, err := s.walk(ctx, of.root, sourcetree.ForAudit(of.Scopes))
	if err != nil {
		return nil, err
	}
	seen := map[string]bool{}
	for _, file := range tree.Files {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		for _, feature := range featuresIn(file, s.source(tree, file), patterns) {
			if !seen[feature.Name] {
				seen[feature.Name], features = true, append(features, feature)
			}
		}
	}
	return features, nil
}

// source gives the text of a file that may hold features, or "".
func (s *Service) source(tree sourcetree.Tree, file string) string {
	if suffix := strings.ToLower(path.Ext(file)); suffix == ".md" || suffix == ".markdown" {
		return ""
	}
	text, _, err := docclaim.ReadText(s.Files, tree.Abs(file))
	if err != nil {
		s.warnSkipped(corpus.Failure(file, err))
	}
	if corpus.IsBinary(text) {
		return ""
	}
	return text
}

func featurePatterns(extensions []extension.Extension) ([]featurePattern, error) {
	var patterns []featurePattern
	for _, ext := range extensions {
		for _, text := range ext.Audit.FeaturePatterns {
			compiled, err := regexp.Compile(text)
			if err != nil || compiled.NumSubexp() == 0 {
				problem := "it has no group"
				if err != nil {
					problem = err.Error()
				}
				return nil, fault.InvalidValue("audit.feature_patterns", text, "extension %q has a feature pattern that cannot be used: %s", ext.ID, problem).
					Hint("In %s, make it a regular expression whose first group is the feature's name.", ext.File)
			}
			patterns = append(patterns, featurePattern{compiled, requiredText(text), byPattern(ext.Audit.FeatureContext, text)})
		}
	}
	return patterns, nil
}

func requiredText(pattern string) (longest string) {
	parsed, err := syntax.Parse(pattern, syntax.Perl)
	if err != nil || parsed.Op != syntax.OpConcat {
		return ""
	}
	for _, part := range parsed.Sub {
		if part.Op == syntax.OpLiteral && part.Flags&syntax.FoldCase == 0 && len(part.Rune) > len(longest) {
			longest = string(part.Rune)
		}
	}
	return longest
}

// byPattern gives the value of the longest key that a pattern contains.
func byPattern[V any](values map[string]V, pattern string) (value V) {
	longest := -1
	for _, key := range slices.Sorted(maps.Keys(values)) {
		if len(key) > longest && strings.Contains(pattern, key) {
			longest, value = len(key), values[key]
		}
	}
	return value
}

func featuresIn(file, text string, patterns []featurePattern) []Feature {
	var features []Feature
	for _, pattern := range patterns {
		if !strings.Contains(text, pattern.required) {
			continue
		}
		line, counted := 1, 0
		for _, match := range pattern.FindAllStringSubmatchIndex(text, -1) {
			start, end := match[2], match[3]
			if start == end {
				continue
			}
			line, counted = line+strings.Count(text[counted:start], "\n"), start
			feature := Feature{Mention: Mention{strings.Clone(text[start:end]), file, line, pattern.String()}}
			if pattern.context.DocComment {
				indent := match[1] - match[0] - len(strings.TrimLeft(text[match[0]:match[1]], " \t\r\n"))
				feature.Description = commentAbove(text, match[0]+indent)
			}
			if pattern.context.BlockFields {
				feature.Fields = blockFields(text[end:])
			}
			features = append(features, feature)
		}
	}
	slices.SortStableFunc(features, func(a, b Feature) int { return cmp.Compare(a.Line, b.Line) })
	return features
}
