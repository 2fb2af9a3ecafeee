package autofix

import (
	"context"
	"path"
	"regexp"
	"slices"
	"strings"

	"homeboy/domain/finding"
	"homeboy/domain/lineedit"
	"homeboy/domain/sourceedit"
	"homeboy/domain/sourcetree"
	"homeboy/ports"
)

func (p *planner) narrowVisibility(ctx context.Context, file sourceedit.File, found finding.Finding) (step, error) {
	name := namedFunction(file, found)
	if p.inRounds && slices.Contains(p.stubbed, name) {
		return step{}, nil // The next round narrows it together with its stub, so the two keep matching.
	}
	if err := p.learnReexports(ctx); err != nil {
		return step{}, err
	}
	module := stem(file.Path)
	if module == "mod" {
		module = path.Base(path.Dir(file.Path))
	}
	if p.reexports[name] || p.reexports[module+"::*"] {
		return step{}, nil
	}
	declaration := regexp.MustCompile(`\bpub(\s+(?:(?:const|async|unsafe)\s+)*fn\s+` + regexp.QuoteMeta(name) + `\b)`)
	for _, function := range file.Functions {
		if function.Name != name || p.reexports[function.Owner] {
			continue
		}
		for at := function.Lines.Start; at <= function.Body.Start; at++ {
			if line := file.Line(at); declaration.MatchString(line) {
				code := declaration.ReplaceAllString(line, "pub(crate)$1")
				return step{
					Insertion: Insertion{Kind: Kind{Name: "visibility_change"}, Tier: SafeWithChecks, Code: code, Description: "Narrow " + name + " from pub to pub(crate)"},
					edit:      lineedit.ReplaceLine(at, code),
				}, nil
			}
		}
	}
	return step{}, nil
}

// namedFunction falls back on the quoted name in the description of an older release's finding.
func namedFunction(file sourceedit.File, found finding.Finding) string {
	if found.Subject != "" {
		return found.Subject
	}
	for _, function := range file.Functions {
		if strings.Contains(found.Description, "'"+function.Name+"'") || strings.Contains(found.Description, "`"+function.Name+"`") {
			return function.Name
		}
	}
	return ""
}

// learnReexports collects each NAME and MODULE::* that a `pub use` in the tree ends with.
func (p *planner) learnReexports(ctx context.Context) error {
	if p.reexports != nil {
		return nil
	}
	tree, err := p.Walker.Walk(ctx, p.root, sourcetree.ForRefactor(nil))
	if err != nil {
		return err
	}
	names := map[string]bool{}
	for _, name := range tree.Files {
		if p.Sources.Parser.Language(name) != ports.LanguageRust {
			continue
		}
		file, err := p.Sources.Read(p.root, name)
		if err == nil && strings.Contains(file.Text, "pub use") {
			file, err = p.open(ctx, name)
		}
		if err != nil {
			return err
		}
		for _, imported := range file.Imports {
			if module, all := strings.CutSuffix(imported.Path, "::*"); imported.Exported && all {
				names[sourceedit.LastSegment(module)+"::*"] = true
			} else if imported.Exported {
				names[sourceedit.LastSegment(imported.Path)] = true
			}
		}
	}
	p.reexports = names
	return nil
}
