package convention

import (
	"fmt"
	"slices"
	"strings"

	"homeboy/domain/corpus"
	"homeboy/domain/finding"
	"homeboy/ports"
)

// check sorts the files into conforming ones and outliers, and gives every deviation.
func (g *group) check(silencer *corpus.Silencer) (findings []finding.Finding) {
	signatures := g.signatureMismatches()
	for _, file := range g.files {
		outlier := Outlier{File: file.Path, Noisy: g.isHelper(file)}
		deviations := slices.Concat(g.absences(file), g.namespaceMismatch(file), g.missingImports(file), signatures[file], g.namingMismatch(file))
		for _, found := range slices.DeleteFunc(deviations, silencer.Silences) {
			if found.Convention = g.Name; outlier.Noisy {
				found.Severity = finding.Info
			}
			findings = append(findings, found)
			outlier.Deviations = append(outlier.Deviations, Deviation{found.Kind, found.Description, found.Suggestion})
		}
		if len(outlier.Deviations) == 0 {
			g.Conforming = append(g.Conforming, file.Path)
		} else {
			g.Outliers = append(g.Outliers, outlier)
		}
	}
	g.Confidence = float64(len(g.Conforming)) / float64(len(g.files))
	switch {
	case len(g.Outliers) == 0:
		g.Status = Clean
	case len(g.Conforming) >= len(g.Outliers):
		g.Status = Drift
	default:
		g.Status = Fragmented
	}
	return findings
}

func (g *group) absences(file *corpus.File) (findings []finding.Finding) {
	if g.isHelper(file) {
		return nil
	}
	for _, sort := range []struct {
		kind         finding.Kind
		noun, advice string
		expected     []string
		has          func(*corpus.File, string) bool
	}{
		{finding.MissingMethod, "method", "Add %s(), as the other files in %s do", g.ExpectedMethods, hasMethod},
		{finding.MissingRegistration, "registration", "Register %s, as the other files in %s do", g.ExpectedRegistrations, hasRegistration},
		{finding.MissingInterface, "interface", "Implement %s, as the other files in %s do", g.ExpectedInterfaces, g.hasInterface},
	} {
		for _, name := range sort.expected {
			if !sort.has(file, name) && !g.mayBeUnparsed(file, name) {
				findings = append(findings, g.noteInherited(file, finding.New(sort.kind, placeOfType(file), name,
					fmt.Sprintf("Missing %s: %s", sort.noun, name), fmt.Sprintf(sort.advice, name, g.Name))))
			}
		}
	}
	return findings
}

// hasMethod ignores case in PHP, as the language does.
func hasMethod(file *corpus.File, name string) bool {
	if !file.Parsed {
		return slices.Contains(file.Methods(), name)
	}
	return slices.ContainsFunc(file.Functions, func(function ports.Function) bool {
		return !function.Nested && (function.Name == name || file.Language == ports.LanguagePHP && strings.EqualFold(function.Name, name))
	})
}

func hasRegistration(file *corpus.File, name string) bool {
	return slices.Contains(registrations(file), name)
}

// noteInherited words a missing method that the type has from a parent or another file, and relates it to that one.
func (g *group) noteInherited(file *corpus.File, found finding.Finding) finding.Finding {
	if found.Kind != finding.MissingMethod {
		return found
	}
	if parent, method := g.types.inherited(file, found.Subject); method != nil {
		found.Description = fmt.Sprintf("Method %s is inherited from %s, not declared here", method.Name, method.Owner)
		found.Suggestion = fmt.Sprintf("Check that the inherited %s() is enough: the other files in %s declare their own", method.Name, g.Name)
		found.Related = append(found.Related, parent.At(method.Lines))
	} else if other, method := g.declaredApart(file, found.Subject); method != nil {
		found.Description = fmt.Sprintf("Method %s of %s is declared in %s, not here", method.Name, method.Owner, other.Path)
		found.Suggestion = fmt.Sprintf("Move %s() beside its type, as the other files in %s have it", method.Name, g.Name)
		found.Related = append(found.Related, other.At(method.Lines))
	}
	return found
}

// mayBeUnparsed reports whether a syntax error may be all that hides a name.
func (g *group) mayBeUnparsed(file *corpus.File, name string) bool {
	if len(file.SyntaxErrors) == 0 {
		return false
	}
	text, err := g.code.Text(file.Path)
	return err != nil || hasWord(text, name)
}

func placeOfType(file *corpus.File) finding.Place {
	if declared := file.Type(); declared != nil && file.Parsed {
		return file.At(declared.Lines)
	}
	return file.Whole()
}

func (g *group) namespaceMismatch(file *corpus.File) []finding.Finding {
	want := g.ExpectedNamespace
	if want == "" || file.Namespace == want || file.Namespace == "" && g.mayBeUnparsed(file, want) || g.isOtherGoPackage(file) {
		return nil
	}
	at, description := file.Whole(), fmt.Sprintf("Missing namespace declaration (expected `%s`)", want)
	if file.Namespace != "" {
		description = fmt.Sprintf("Namespace mismatch: expected `%s`, found `%s`", want, file.Namespace)
	}
	if file.NamespaceLines.Start > 0 {
		at = file.At(file.NamespaceLines)
	}
	return []finding.Finding{finding.New(finding.NamespaceMismatch, at, want, description, fmt.Sprintf("Declare the namespace `%s`", want))}
}

// isOtherGoPackage knows the two ways in which a Go folder holds a second package:
// external tests, and programs that a build constraint keeps out of it.
func (g *group) isOtherGoPackage(file *corpus.File) bool {
	if file.Language != ports.LanguageGo {
		return false
	}
	if strings.TrimSuffix(file.Namespace, "_test") == strings.TrimSuffix(g.ExpectedNamespace, "_test") {
		return true
	}
	if file.Namespace == "main" || g.ExpectedNamespace != "main" {
		return g.isConstrained(file)
	}
	return !slices.ContainsFunc(g.files, func(other *corpus.File) bool { return other.Namespace == "main" && !g.isConstrained(other) })
}

func (g *group) isConstrained(file *corpus.File) bool {
	text, err := g.code.Text(file.Path)
	header, _, _ := strings.Cut(text, "\npackage ")
	return err == nil && (strings.Contains(header, "//go:build ") || strings.Contains(header, "// +build "))
}

func hasWord(text, word string) bool {
	for from := 0; word != ""; from++ {
		found := strings.Index(text[from:], word)
		if found < 0 {
			break
		}
		from += found
		if !isWordByte(text, from-1) && !isWordByte(text, from+len(word)) {
			return true
		}
	}
	return false
}

func isWordByte(text string, at int) bool {
	if at < 0 || at >= len(text) {
		return false
	}
	letter := text[at]
	return letter == '_' || letter >= '0' && letter <= '9' || letter >= 'a' && letter <= 'z' || letter >= 'A' && letter <= 'Z' || letter > '~'
}
