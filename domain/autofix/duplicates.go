package autofix

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"homeboy/domain/finding"
	"homeboy/domain/refactorscript"
	"homeboy/domain/sourceedit"
	"homeboy/ports"
)

// fewestCopies is the number of files from which a repeated function is worth sharing.
const fewestCopies = 4

func (p *planner) planDuplicates(ctx context.Context, wanted []finding.Finding) error {
	reported := map[string]bool{}
	for _, found := range wanted {
		reported[found.File] = reported[found.File] || found.Kind == finding.DuplicateFunction
	}
	for _, group := range p.audited.DuplicateGroups {
		isWanted := reported[group.CanonicalFile] || slices.ContainsFunc(group.RemoveFrom, func(file string) bool { return reported[file] })
		if !isWanted || len(group.RemoveFrom)+1 < fewestCopies || p.isConstructor(group) {
			continue
		}
		about := finding.Finding{File: group.CanonicalFile, Kind: finding.DuplicateFunction, Subject: group.FunctionName}
		if err := p.note(ctx, about, p.planDuplicate(ctx, group)); err != nil {
			return err
		}
	}
	return nil
}

func (p *planner) isConstructor(group finding.DuplicateGroup) bool {
	return slices.Contains([]string{phpConstructor, "constructor", "__init__", "new"}, group.FunctionName) ||
		group.FunctionName == "init" && p.Sources.Parser.Language(group.CanonicalFile) == ports.LanguageSwift
}

func (p *planner) planDuplicate(ctx context.Context, group finding.DuplicateGroup) error {
	var texts []refactorscript.File
	for _, path := range slices.Concat([]string{group.CanonicalFile}, group.RemoveFrom) {
		file, err := p.open(ctx, path)
		if err != nil {
			return err
		}
		texts = append(texts, refactorscript.File{Path: path, Content: file.Text})
	}
	script := p.Scripts.For(p.root, group.CanonicalFile)
	if script != nil && p.onDisk[group.CanonicalFile].Language == ports.LanguagePHP {
		if extraction, err := script.ExtractShared(ctx, group.FunctionName, texts[0], texts[1:]); err == nil && (extraction.Skip || extraction.TraitFile != "") {
			return p.planTrait(ctx, group, extraction)
		}
	}
	for _, path := range group.RemoveFrom {
		lines := locate(ctx, script, p.onDisk[path], group.FunctionName)
		if err := p.planRemoval(ctx, path, lines, "Remove "+group.FunctionName+", and use the copy in "+group.CanonicalFile); err != nil {
			return err
		}
	}
	return nil
}

func locate(ctx context.Context, script *refactorscript.Script, file sourceedit.File, name string) ports.LineRange {
	if function, found := findFunction(file, name); found && file.Parsed {
		return ports.LineRange{Start: cmp.Or(function.DocStart, function.Lines.Start), End: function.Lines.End}
	}
	if script != nil {
		items, _ := script.ParseItems(ctx, file.Path, file.Text, []string{name}) // No answer is no lines, which the caller reports.
		for _, item := range items {
			if item.Name == name {
				return ports.LineRange{Start: item.StartLine, End: item.EndLine}
			}
		}
	}
	return ports.LineRange{}
}

func (p *planner) planRemoval(ctx context.Context, path string, lines ports.LineRange, description string) error {
	file, err := p.open(ctx, path)
	if err != nil {
		return err
	}
	code := file.Source(lines)
	if code == "" {
		return noFixError("its lines in " + path + " are not known")
	}
	return p.planOnly(ctx, path, Insertion{Kind: Kind{Name: "function_removal", Lines: lines}, Code: code, Description: description})
}

func (p *planner) planOnly(ctx context.Context, path string, insertion Insertion) error {
	target, err := p.proposalFor(ctx, path)
	if err != nil {
		return err
	}
	insertion.Finding, insertion.Tier = finding.DuplicateFunction, PlanOnly
	return p.take(ctx, target, step{Insertion: insertion})
}

// planTrait leaves even the trait's file and its import as a plan, since they mean nothing without the removals.
func (p *planner) planTrait(ctx context.Context, group finding.DuplicateGroup, extraction refactorscript.Extraction) error {
	if extraction.Skip {
		p.skipped = append(p.skipped, Skipped{File: group.CanonicalFile, Reason: cmp.Or(extraction.Reason, "The refactor script declines to share "+group.FunctionName)})
		return nil
	}
	trait := extraction.TraitName
	p.newFiles = append(p.newFiles, NewFile{File: extraction.TraitFile, Content: extraction.TraitContent, Description: "The trait " + trait + ", which shares " + group.FunctionName})
	for _, edit := range extraction.FileEdits {
		lines := ports.LineRange{Start: edit.RemoveLines.StartLine, End: edit.RemoveLines.EndLine}
		err := p.planRemoval(ctx, edit.File, lines, "Remove "+group.FunctionName+", which the trait "+trait+" provides")
		for _, added := range []Insertion{
			{Kind: Kind{Name: "import_add"}, Code: edit.AddImport, Description: "Import the trait " + trait},
			{Kind: Kind{Name: "trait_use"}, Code: edit.AddUseTrait, Description: "Use the trait " + trait},
		} {
			if err == nil && strings.TrimSpace(added.Code) != "" {
				err = p.planOnly(ctx, edit.File, added)
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}
