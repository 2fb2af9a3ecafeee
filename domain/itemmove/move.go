package itemmove

import (
	"context"
	"fmt"
	"path"
	"slices"
	"strings"

	"homeboy/domain/fault"
	"homeboy/domain/lineedit"
	"homeboy/domain/refactorscript"
	"homeboy/domain/sourceedit"
	"homeboy/domain/sourcetree"
	"homeboy/domain/suggest"
	"homeboy/ports"
)

type item = refactorscript.Item

// move is the state of one move as it is planned.
type move struct {
	*Mover

	request Request
	// original is the source before any edit.
	original, source, target sourceedit.File
	others                   []sourceedit.File
	items, tests             []item
	report                   Report
	// err is the first failed edit. Later edits are left out.
	err error
}

func (m *move) plan(ctx context.Context) error {
	reason := fault.Invalid("from", "no parser reads %s", m.source.Path).
		Hint("Install an extension that has scripts.refactor, and the file's suffix in provides.file_extensions.")
	if script := m.Scripts.For(m.request.Root, m.source.Path); script != nil {
		all, err := script.ParseItems(ctx, m.source.Path, m.source.Text, nil)
		switch {
		case err == nil:
			return m.planByScript(ctx, script, all)
		case ctx.Err() != nil:
			return ctx.Err()
		}
		reason = fault.Invalid("from", "no parser reads %s: %v", m.source.Path, err).Hint("Mend the script, or update the extension.")
		m.warn("The built-in parser was used, since %v", err)
	}
	if !m.source.Parsed {
		return reason
	}
	return m.planBuiltIn(ctx)
}

func (m *move) warn(format string, args ...any) {
	if warning := fmt.Sprintf(format, args...); !slices.Contains(m.report.Warnings, warning) {
		m.report.Warnings = append(m.report.Warnings, warning)
	}
}

func (m *move) edit(ctx context.Context, file *sourceedit.File, edits ...lineedit.Edit) {
	if m.err != nil {
		return
	}
	var edited sourceedit.File
	if edited, m.err = m.Sources.Edit(ctx, *file, edits...); m.err == nil {
		*file = edited
	}
}

func linesOf(declared item) ports.LineRange {
	return ports.LineRange{Start: declared.StartLine, End: declared.EndLine}
}

func overlap(a, b ports.LineRange) bool { return a.Start <= b.End && b.Start <= a.End }

func byLine(a, b item) int { return a.StartLine - b.StartLine }

// choose takes the items that the request names, refusing any that cannot be cut out by whole lines.
func (m *move) choose(all []item, answersTo func(index int, name string) bool) error {
	chosen := make([]bool, len(all))
	for _, name := range m.request.Items {
		found := false
		for i := range all {
			if answersTo(i, name) {
				chosen[i], found = true, true
			}
		}
		if !found {
			return m.unknown(name, all)
		}
	}
	for i, declared := range all {
		if !chosen[i] {
			continue
		}
		for j, other := range all {
			if !chosen[j] && overlap(linesOf(declared), linesOf(other)) && !holds(declared, other) {
				return fault.Invalid("item", "%s shares its lines with %s", declared.Name, other.Name).Hint("Move both, or put them on lines of their own.")
			}
		}
		m.items = append(m.items, declared)
	}
	slices.SortStableFunc(m.items, byLine)
	return nil
}

func holds(outer, inner item) bool {
	return outer.StartLine < inner.StartLine && inner.EndLine <= outer.EndLine
}

func (m *move) unknown(name string, all []item) error {
	refusal := fault.Invalid("item", "%s has no top-level item %q", m.source.Path, name)
	if near := suggest.Near(name, namesOf(all)); len(near) > 0 {
		return refusal.Hint("Did you mean: %s?", strings.Join(near, ", "))
	}
	return refusal.Hint("Name a function, type or constant that is declared outside any other.")
}

func namesOf(items []item) (names []string) {
	for _, declared := range items {
		if !slices.Contains(names, declared.Name) {
			names = append(names, declared.Name)
		}
	}
	return names
}

// distinct leaves out the items whose lines another one carries.
func distinct(items []item) []item {
	var kept []item
	for _, next := range slices.SortedStableFunc(slices.Values(items), byLine) {
		if len(kept) == 0 || !overlap(linesOf(kept[len(kept)-1]), linesOf(next)) {
			kept = append(kept, next)
		}
	}
	return kept
}

// carry cuts the items and tests out of the source, and adds them to the target.
func (m *move) carry(ctx context.Context) {
	m.report.ItemsMoved, m.report.TestsMoved = describe(m.items), describe(m.tests)
	for _, leaving := range slices.Backward(distinct(slices.Concat(m.items, m.tests))) {
		lines := linesOf(leaving)
		lines.End = min(lines.End, len(m.source.AllLines()))
		m.edit(ctx, &m.source, m.source.Remove(lines))
	}
	if strings.TrimSpace(m.target.Text) == "" {
		if header := m.header(ctx); header != "" {
			m.edit(ctx, &m.target, sourceedit.InsertBelow(0, header))
		}
	}
	for _, arriving := range distinct(m.items) {
		m.edit(ctx, &m.target, m.placeItem(arriving.Source))
	}
	for _, test := range m.tests {
		m.edit(ctx, &m.target, m.placeTest(test.Source))
	}
}

func describe(items []item) []Moved {
	moved := []Moved{}
	for _, one := range items {
		moved = append(moved, Moved{Name: one.Name, Kind: one.Kind, SourceLines: [2]int{one.StartLine, one.EndLine}, LineCount: one.EndLine - one.StartLine + 1})
	}
	return moved
}

// mentioning opens the other files of the source's language that hold the name of a moved item.
func (m *move) mentioning(ctx context.Context) (files []sourceedit.File, err error) {
	tree, err := m.Walker.Walk(ctx, m.request.Root, sourcetree.ForRefactor(m.request.Scopes))
	if err != nil {
		return nil, err
	}
	names := namesOf(m.items)
	for _, name := range tree.Files {
		if name == m.source.Path || name == m.target.Path || !m.isKin(name) {
			continue
		}
		file, err := m.Sources.Read(m.request.Root, name)
		if err != nil {
			m.warn("%s was not searched for imports: %v", name, err)
		} else if slices.ContainsFunc(names, func(moved string) bool { return strings.Contains(file.Text, moved) }) {
			if file, err = m.Sources.Open(ctx, m.request.Root, name); err != nil {
				return nil, err
			}
			files = append(files, file)
		}
	}
	return files, nil
}

func (m *move) isKin(name string) bool {
	other := sourceedit.File{Fingerprint: ports.Fingerprint{Language: m.Sources.Parser.Language(name)}}
	if m.source.Language == "" {
		return path.Ext(name) == path.Ext(m.source.Path)
	}
	return other.Language == m.source.Language || other.IsScript() && m.source.IsScript()
}
