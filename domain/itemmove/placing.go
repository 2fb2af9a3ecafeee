package itemmove

import (
	"context"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"homeboy/domain/lineedit"
	"homeboy/domain/refactorscript"
	"homeboy/domain/sourceedit"
	"homeboy/ports"
)

// header is what a new file must start with.
func (m *move) header(ctx context.Context) string {
	preamble := m.original.Source(ports.LineRange{Start: 1, End: m.original.PreambleEnd()})
	var parts []string
	switch m.original.Language {
	case ports.LanguagePHP:
		parts = []string{"<?php", regexp.MustCompile(`\bdeclare\s*\([^)]*\)\s*;`).FindString(preamble)}
		if m.original.Namespace != "" {
			parts = append(parts, "namespace "+m.original.Namespace+";")
		}
	case ports.LanguageGo:
		parts = []string{regexp.MustCompile(`(?m)^//go:build .*`).FindString(preamble), "package " + m.goPackage(ctx)}
	default:
	}
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), "\n\n")
}

// goPackage names the package of the target's folder.
func (m *move) goPackage(ctx context.Context) string {
	dir := path.Dir(m.target.Path)
	if dir == path.Dir(m.source.Path) {
		return m.original.Namespace
	}
	folder := filepath.Join(m.request.Root, filepath.FromSlash(dir))
	entries, _ := m.Sources.Files.ReadDir(folder) // A new folder has none.
	for _, entry := range entries {
		if name := entry.Name(); strings.HasSuffix(name, ".go") && !strings.HasSuffix(name, "_test.go") {
			if neighbour, err := m.Sources.Open(ctx, m.request.Root, path.Join(dir, name)); err == nil && neighbour.Namespace != "" {
				return neighbour.Namespace
			}
		}
	}
	return regexp.MustCompile(`^\d+|\W`).ReplaceAllString(strings.ToLower(filepath.Base(folder)), "")
}

// testModule finds the target's inline module of tests.
func (m *move) testModule() (ports.LineRange, bool) {
	for _, declared := range m.target.Items {
		if declared.Kind == ports.ItemModule && declared.Test && strings.HasSuffix(strings.TrimSpace(m.target.Line(declared.Lines.End)), "}") {
			return declared.Lines, true
		}
	}
	return ports.LineRange{}, false
}

func (m *move) placeItem(code string) lineedit.Edit {
	if module, found := m.testModule(); found {
		return sourceedit.InsertBelow(module.Start-1, code+"\n")
	}
	return m.target.Append(code)
}

// placeTest puts a test that was in a Rust module into one again.
func (m *move) placeTest(code string) lineedit.Edit {
	indent := sourceedit.IndentOf(code)
	if m.target.Language != ports.LanguageRust || indent == "" {
		return m.target.Append(code)
	}
	if module, found := m.testModule(); found {
		return m.target.AppendInside(module, code)
	}
	return m.target.Append("#[cfg(test)]\nmod tests {\n" + indent + "use super::*;\n\n" + code + "\n}")
}

func (m *move) takeTests(related refactorscript.RelatedTests) {
	for _, test := range distinct(related.Tests) {
		if !slices.ContainsFunc(m.items, func(moved item) bool { return overlap(linesOf(moved), linesOf(test)) }) {
			m.tests = append(m.tests, test)
		}
	}
	for _, name := range related.Ambiguous {
		m.warn("The test %s stays in %s, since it also covers what is not moved", name, m.source.Path)
	}
}

// relatedTests finds the source's tests that use what moves, and no function that stays.
func (m *move) relatedTests() (related refactorscript.RelatedTests) {
	moved := namesOf(m.items)
	for _, test := range m.source.Functions {
		lines := ports.LineRange{Start: test.DocStart, End: test.Lines.End}
		code := m.source.Source(lines)
		isMember := test.Owner != "" && m.source.Language != ports.LanguageRust
		isMoved := slices.ContainsFunc(m.items, func(one item) bool { return overlap(linesOf(one), lines) })
		uses := slices.ContainsFunc(moved, func(name string) bool { return sourceedit.Word(name).MatchString(m.source.Source(test.Body)) })
		if !test.Test || test.Nested || isMember || isMoved || !uses {
			continue
		}
		if slices.ContainsFunc(m.source.Functions, func(other ports.Function) bool {
			return other.Owner == "" && !slices.Contains(moved, other.Name) && slices.Contains(test.Calls, other.Name)
		}) {
			related.Ambiguous = append(related.Ambiguous, test.Name)
		} else {
			related.Tests = append(related.Tests, item{Name: test.Name, Kind: string(ports.ItemTest), StartLine: lines.Start, EndLine: lines.End, Source: code})
		}
	}
	return related
}
