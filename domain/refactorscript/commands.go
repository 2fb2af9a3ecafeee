package refactorscript

import (
	"context"
	"path"
	"strings"
)

// Item is a top-level declaration. Its lines count from 1 and include both ends.
type Item struct {
	Name       string `json:"name"`
	Kind       string `json:"kind"`
	StartLine  int    `json:"start_line"`
	EndLine    int    `json:"end_line"`
	Source     string `json:"source"`
	Visibility string `json:"visibility,omitempty"`
}

// ParseItems lists a file's items. The script may keep to those named.
func (s *Script) ParseItems(ctx context.Context, file, content string, names []string) ([]Item, error) {
	request := fields{"file_path": file, "content": content}
	if len(names) > 0 {
		request["items"] = names
	}
	answer, err := ask[struct{ Items []Item }](ctx, s, "parse_items", request)
	return answer.Items, err
}

// RelatedTests are the tests of some items.
type RelatedTests struct {
	Tests []Item `json:"tests"`
	// Ambiguous names the tests that also cover items that stay.
	Ambiguous []string `json:"ambiguous"`
}

// FindRelatedTests finds the tests in a file that belong with the named items.
func (s *Script) FindRelatedTests(ctx context.Context, file, content string, names []string) (RelatedTests, error) {
	return ask[RelatedTests](ctx, s, "find_related_tests", fields{"item_names": names, "content": content, "file_path": file})
}

// AdjustVisibility gives the source of each item as its new file needs it.
func (s *Script) AdjustVisibility(ctx context.Context, items []Item, from, to string) ([]string, error) {
	answer, err := ask[struct{ Items []Item }](ctx, s, "adjust_visibility", fields{"items": items, "source_path": from, "dest_path": to})
	var sources []string
	for _, item := range answer.Items {
		sources = append(sources, item.Source)
	}
	return sources, err
}

// Imports are the statements that moved items need in their new file.
type Imports struct {
	Needed   []string `json:"needed_imports"`
	Warnings []string `json:"warnings"`
}

// ResolveImports finds what items need once they have left a file.
func (s *Script) ResolveImports(ctx context.Context, items []Item, content, from, to string) (Imports, error) {
	return ask[Imports](ctx, s, "resolve_imports", fields{"moved_items": items, "source_content": content, "source_path": from, "dest_path": to})
}

// Rewrite replaces the statement that starts on a line.
type Rewrite struct {
	Line        int    `json:"line"`
	Original    string `json:"original"`
	Replacement string `json:"replacement"`
}

// RewriteCallerImports points the imports of a third file at the items' new file.
func (s *Script) RewriteCallerImports(ctx context.Context, names []string, from, to string, caller File) ([]Rewrite, error) {
	answer, err := ask[struct{ Rewrites []Rewrite }](ctx, s, "rewrite_caller_imports", fields{
		"item_names": names, "source_module_path": ModulePath(from), "dest_module_path": ModulePath(to),
		"file_content": caller.Content, "file_path": caller.Path,
	})
	return answer.Rewrites, err
}

// ModulePath names a file as a module: src/a/b.rs and src/a/b/mod.rs are a::b.
func ModulePath(file string) string {
	file = strings.TrimSuffix(strings.TrimPrefix(file, "src/"), path.Ext(file))
	return strings.ReplaceAll(strings.TrimSuffix(file, "/mod"), "/", "::")
}

// File is a file's path, relative to the root, and its text.
type File struct {
	Path    string `json:"path"`
	Content string `json:"content"`
}

// Extraction is a plan to share a repeated method through a trait.
type Extraction struct {
	Skip         bool       `json:"skip"`
	Reason       string     `json:"reason"`
	TraitFile    string     `json:"trait_file"`
	TraitName    string     `json:"trait_name"`
	TraitContent string     `json:"trait_content"`
	FileEdits    []FileEdit `json:"file_edits"`
}

// FileEdit is one file's part in an Extraction.
type FileEdit struct {
	File        string `json:"file"`
	RemoveLines struct {
		StartLine int `json:"start_line"`
		EndLine   int `json:"end_line"`
	} `json:"remove_lines"`
	AddImport   string `json:"add_import"`
	AddUseTrait string `json:"add_use_trait"`
}

// ExtractShared plans a trait for a function that canonical and the copies hold.
func (s *Script) ExtractShared(ctx context.Context, function string, canonical File, copies []File) (Extraction, error) {
	paths := []string{canonical.Path}
	for _, file := range copies {
		paths = append(paths, file.Path)
	}
	return ask[Extraction](ctx, s, "extract_shared", fields{
		"function_name": function, "canonical_file": canonical.Path, "canonical_content": canonical.Content,
		"files": copies, "all_file_paths": paths,
	})
}
