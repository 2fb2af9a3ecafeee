package sitefile

import (
	"cmp"
	"context"
	"path"
	"slices"
	"strconv"
	"strings"

	"homeboy/domain/fault"
)

// Filter narrows a walk, as find's tests do. The zero value takes everything
// but Homeboy's own entries.
type Filter struct {
	Name, Type string
	MaxDepth   *int
}

func (f Filter) check() error {
	if !slices.Contains([]string{"", "f", "d", "l"}, f.Type) {
		return fault.Invalid("file_type", "--file-type must be f, d or l, not %q", f.Type)
	}
	return notNegative("max-depth", f.MaxDepth)
}

// words returns find's arguments for a walk from root, up to its action.
func (f Filter) words(root string) []string {
	words := []string{root}
	if f.MaxDepth != nil {
		words = append(words, "-maxdepth", strconv.Itoa(*f.MaxDepth))
	}
	if !slices.ContainsFunc(strings.Split(path.Clean(root), "/"), isOurs) {
		words = append(words, "(", "-name", ourFolder, "-o", "-name", ourPrefix+"*", ")", "-prune", "-o")
	}
	if f.Name != "" {
		words = append(words, "-name", f.Name)
	}
	if f.Type != "" {
		words = append(words, "-type", f.Type)
	}
	return words
}

// Homeboy's own entries hold kept releases and unfinished uploads. They would
// repeat every match in files that are not live, so a walk enters none unasked.
const (
	ourFolder = ".homeboy"
	ourPrefix = ".homeboy-"
)

func isOurs(name string) bool { return name == ourFolder || strings.HasPrefix(name, ourPrefix) }

// Pattern is a POSIX basic regular expression.
type Pattern struct {
	Text       string
	IgnoreCase bool
}

// flags always has -a, without which one stray byte makes grep hide a file's lines.
func (p Pattern) flags() string {
	if p.IgnoreCase {
		return "-ai"
	}
	return "-a"
}

// Walk is what the results of Find and Grep share.
type Walk struct {
	Place
	MatchCount int `json:"match_count"`
	// Incomplete says what could not be read, if anything.
	Incomplete string `json:"incomplete,omitempty"`
}

// Found is the result of Find.
type Found struct {
	Walk
	Pattern *string  `json:"pattern"`
	Matches []string `json:"matches"`
	// MatchesBase64 repeats the paths that are not UTF-8.
	MatchesBase64 []string `json:"matches_base64,omitempty"`
}

// Find returns the sorted paths at and under the target that pass the filter.
func (s *Service) Find(ctx context.Context, target Target, filter Filter) (Found, error) {
	walk, out, err := s.walk(ctx, target, filter, job{verb: "search", script: "find"})
	if err != nil {
		return Found{}, err
	}
	found := Found{Walk: walk, Matches: strings.FieldsFunc(out, func(r rune) bool { return r == 0 })}
	if filter.Name != "" {
		found.Pattern = &filter.Name
	}
	slices.Sort(found.Matches)
	for _, match := range found.Matches {
		if encoded := exact(match); encoded != "" {
			found.MatchesBase64 = append(found.MatchesBase64, encoded)
		}
	}
	found.MatchCount = len(found.Matches)
	return found, nil
}

// Match is a line that Grep found, without its newline.
type Match struct {
	File          string `json:"file"`
	FileBase64    string `json:"file_base64,omitempty"`
	Line          int    `json:"line"`
	Content       string `json:"content"`
	ContentBase64 string `json:"content_base64,omitempty"`
}

// Grepped is the result of Grep.
type Grepped struct {
	Walk
	Pattern string  `json:"pattern"`
	Matches []Match `json:"matches"`
}

// Grep returns the lines that match in a file, or in the files under a folder.
func (s *Service) Grep(ctx context.Context, target Target, pattern Pattern, filter Filter) (Grepped, error) {
	filter.Type = "f"
	args := []string{scriptText("grep_batch"), pattern.Text, pattern.flags()}
	walk, out, err := s.walk(ctx, target, filter, job{verb: "search", script: "grep", args: args})
	if err != nil {
		return Grepped{}, err
	}
	matches, err := spot{Place: walk.Place}.parseMatches(out)
	slices.SortStableFunc(matches, func(a, b Match) int { return cmp.Compare(a.File, b.File) })
	walk.MatchCount = len(matches)
	return Grepped{Walk: walk, Pattern: pattern.Text, Matches: matches}, err
}

// parseMatches tells a path, which starts with a slash, from a numbered line.
func (at spot) parseMatches(out string) ([]Match, error) {
	matches := []Match{}
	var file, line string
	for out != "" {
		if out[0] == '/' {
			file, out, _ = strings.Cut(out, "\x00")
			continue
		}
		line, out, _ = strings.Cut(out, "\n")
		digits, content, _ := strings.Cut(line, ":")
		number, err := strconv.Atoi(digits)
		if err != nil {
			return nil, at.garbled(line)
		}
		matches = append(matches, Match{file, exact(file), number, content, exact(content)})
	}
	return matches, nil
}

// walk runs a job whose last arguments are those of find.
func (s *Service) walk(ctx context.Context, target Target, filter Filter, work job) (Walk, string, error) {
	if err := filter.check(); err != nil {
		return Walk{}, "", err
	}
	at, err := s.open(ctx, target)
	if err != nil {
		return Walk{}, "", err
	}
	work.args = slices.Concat(work.args, filter.words(at.Path))
	out, err := at.collect(ctx, work)
	walk := Walk{Place: at.Place}
	if err != nil {
		walk.Incomplete = err.Error()
	}
	return walk, out, s.tolerateGaps(out, err)
}

// tolerateGaps keeps what a walk found although part of it could not be read.
// With nothing found the error stands, lest it pass for "nothing is there".
func (s *Service) tolerateGaps(out string, err error) error {
	if out == "" || !fault.Is(err, fault.IOError) {
		return err
	}
	s.Reporter.Warn("the answer is incomplete: " + err.Error())
	return nil
}
