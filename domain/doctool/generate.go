package doctool

import (
	"cmp"
	"encoding/json"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"homeboy/domain/catalog"
	"homeboy/domain/docclaim"
	"homeboy/domain/fault"
	"homeboy/domain/markdown"
	"homeboy/domain/phrase"
)

const (
	fewestSiblings = 3
	// enoughSiblings share a heading often enough, however many there are.
	enoughSiblings = 3
	specHint       = `A spec looks like {"output_dir": "docs", "files": [{"path": "guide.md", "title": "Guide"}]}.`
)

type spec struct {
	OutputDir string `json:"output_dir"`
	Files     []struct {
		Path    string  `json:"path"`
		Title   string  `json:"title"`
		Content *string `json:"content"`
	} `json:"files"`
}

// Generate writes the files of a spec, which is JSON.
func (s *Service) Generate(text string, dryRun bool) (Written, error) {
	var wanted spec
	if err := decode("the spec", text, &wanted); err != nil {
		return Written{}, fault.From(err).Hint(specHint).Hint("Name a file as @FILE.")
	}
	if wanted.OutputDir == "" || wanted.Files == nil {
		return Written{}, fault.New(fault.InvalidJSON, "the spec needs both output_dir and files").Hint(specHint)
	}
	var pages []page
	var hints []string
	for _, file := range wanted.Files {
		at, err := s.place(s.Workstation.Abs(wanted.OutputDir), wanted.OutputDir, file.Path)
		at.shown = strings.TrimRight(wanted.OutputDir, "/") + "/" + file.Path // As the spec spells them.
		switch {
		case err != nil:
			return Written{}, err
		case slices.ContainsFunc(pages, at.clashes):
			return Written{}, fault.Invalid("path", "the spec names %s twice, or as both a file and a folder", at.shown).Hint("Give each file its own path.")
		case file.Content != nil:
			at.content = []byte(*file.Content)
		case at.exists:
			hints = append(hints, kept(at, "it exists and the spec gives it no content"))
			continue
		default:
			at.content = s.outline(at.file, cmp.Or(file.Title, titleOf(file.Path)))
		}
		pages = append(pages, at)
	}
	return s.write(pages, hints, dryRun)
}

func (p page) clashes(other page) bool {
	const slash = string(filepath.Separator)
	return strings.HasPrefix(p.file+slash, other.file+slash) || strings.HasPrefix(other.file, p.file+slash)
}

func decode[T any](source, text string, into *T) error {
	if _, err := catalog.ParseSpec(source, text); err != nil {
		return err
	}
	err := json.Unmarshal([]byte(text), into)
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fault.New(fault.InvalidJSON, "in %s, %s cannot be a JSON %s", source, cmp.Or(wrong.Field, "the whole"), wrong.Value)
	}
	return err
}

// titleOf turns how/first-steps.md into First Steps.
func titleOf(file string) string {
	return phrase.Title(strings.TrimSuffix(filepath.Base(file), filepath.Ext(file)))
}

// outline is a title, and the sections that the pages beside file have in common.
func (s *Service) outline(file, title string) []byte {
	var siblings []string
	entries, _ := s.Files.ReadDir(filepath.Dir(file)) // A new folder has no siblings.
	for _, entry := range entries {
		if !docclaim.IsPage(entry.Name(), "") {
			continue
		}
		if text, _, err := docclaim.ReadText(s.Files, filepath.Join(filepath.Dir(file), entry.Name())); err == nil {
			siblings = append(siblings, text)
		}
	}
	return []byte(strings.Join(append([]string{"# " + title}, sharedHeadings(siblings)...), "\n\n") + "\n")
}

// sharedHeadings are in the order of their mean position.
func sharedHeadings(siblings []string) []string {
	if len(siblings) < fewestSiblings {
		return nil
	}
	var headings []string
	count, positions := map[string]int{}, map[string]int{}
	for _, text := range siblings {
		seen := map[string]bool{}
		for _, line := range markdown.Lines(text) {
			level, title := line.Heading()
			heading := "## " + title
			if level != 2 || seen[heading] {
				continue
			}
			seen[heading] = true
			positions[heading] += len(seen)
			if count[heading]++; count[heading] == min(enoughSiblings, (len(siblings)+1)/2) {
				headings = append(headings, heading)
			}
		}
	}
	slices.SortStableFunc(headings, func(a, b string) int { return positions[a]*count[b] - positions[b]*count[a] })
	return headings
}
