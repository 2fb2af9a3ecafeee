package itemmove

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"homeboy/domain/fault"
	"homeboy/domain/refactorscript"
	"homeboy/domain/sourceedit"
	"homeboy/ports"
)

// planByScript leaves out each step that the script does not answer.
func (m *move) planByScript(ctx context.Context, script *refactorscript.Script, all []item) error {
	if err := m.choose(all, func(i int, name string) bool { return all[i].Name == name }); err != nil {
		return err
	}
	from, to, names := m.source.Path, m.target.Path, namesOf(m.items)
	related, _ := script.FindRelatedTests(ctx, from, m.source.Text, names)
	m.takeTests(related)
	for _, moved := range slices.Concat(m.items, m.tests) {
		if moved.StartLine < 1 || moved.EndLine < moved.StartLine || moved.EndLine > len(m.source.AllLines()) {
			return fault.Invalid("item", "the refactor script of extension %q puts %s at lines %d to %d, which %s lacks",
				script.Extension, moved.Name, moved.StartLine, moved.EndLine, from).Hint("Its lines must count from 1, and include both ends.")
		}
	}
	imports, _ := script.ResolveImports(ctx, m.items, m.source.Text, from, to)
	m.report.Warnings = append(m.report.Warnings, imports.Warnings...)
	adjusted, _ := script.AdjustVisibility(ctx, m.items, from, to)
	m.settleSources(adjusted)
	m.carry(ctx)
	for _, statement := range imports.Needed {
		if statement = strings.TrimSpace(statement); !slices.Contains(m.target.AllLines(), statement) {
			m.edit(ctx, &m.target, m.target.AddImport(statement))
		}
	}
	callers, err := m.mentioning(ctx)
	for _, caller := range callers {
		rewrites, _ := script.RewriteCallerImports(ctx, names, from, to, refactorscript.File{Path: caller.Path, Content: caller.Text})
		m.rewrite(ctx, caller, rewrites)
	}
	return cmp.Or(ctx.Err(), err, m.err)
}

// settleSources takes the text from the file itself, whose bytes JSON may not
// have carried, unless the script changed it.
func (m *move) settleSources(adjusted []string) {
	for i, moved := range m.items {
		m.items[i].Source = m.source.Source(linesOf(moved))
		if len(adjusted) == len(m.items) && adjusted[i] != "" && adjusted[i] != moved.Source {
			m.items[i].Source = strings.TrimRight(adjusted[i], "\r\n")
		}
	}
	for i, test := range m.tests {
		m.tests[i].Source = m.source.Source(linesOf(test))
	}
}

func (m *move) rewrite(ctx context.Context, caller sourceedit.File, rewrites []refactorscript.Rewrite) {
	slices.SortStableFunc(rewrites, func(a, b refactorscript.Rewrite) int { return b.Line - a.Line })
	for _, change := range rewrites {
		original := strings.TrimSpace(strings.ReplaceAll(change.Original, "\r", ""))
		lines := ports.LineRange{Start: change.Line, End: change.Line + strings.Count(original, "\n")}
		present := caller.Source(lines)
		if original == "" {
			original = strings.TrimSpace(present)
		}
		if present == "" || !strings.Contains(present, original) {
			m.warn("%s:%d does not hold the import that the script would rewrite: %s", caller.Path, change.Line, original)
			continue
		}
		m.edit(ctx, &caller, sourceedit.Replace(lines, strings.Replace(present, original, strings.TrimSpace(change.Replacement), 1)))
		m.report.ImportsUpdated++
	}
	if caller.Changed() {
		m.others = append(m.others, caller)
	}
}
