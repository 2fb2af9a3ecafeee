package sitefile

import (
	"cmp"
	"context"
	"errors"
	"io"
	"strconv"
	"strings"

	"homeboy/domain/fault"
	"homeboy/domain/project"
)

// DefaultLines is how much of a log is shown unless a flag or its pin says otherwise.
const DefaultLines = 100

// Log is the end of a log. Lines is the number asked for.
type Log struct {
	Path          string `json:"path"`
	Label         string `json:"label,omitempty"`
	Lines         int    `json:"lines"`
	Content       string `json:"content"`
	ContentBase64 string `json:"content_base64,omitempty"`
	// Error is set for a pinned log that could not be read.
	Error string `json:"error,omitempty"`
}

// PinnedLogs returns a project's id and its pins. It reaches no server.
func (s *Service) PinnedLogs(ctx context.Context, projectRef string) (string, []project.PinnedLog, error) {
	of, err := s.Catalog.Project(ctx, projectRef)
	return of.ID, append([]project.PinnedLog{}, of.RemoteLogs.PinnedLogs...), err
}

// ShowLog returns the last lines of a log.
func (s *Service) ShowLog(ctx context.Context, target Target, lines int) (Place, Log, error) {
	if err := notNegative("lines", &lines); err != nil {
		return Place{}, Log{}, err
	}
	at, err := s.open(ctx, target)
	if err != nil {
		return Place{}, Log{}, err
	}
	log, err := at.tail(ctx, lines)
	return at.Place, log, err
}

func (at spot) tail(ctx context.Context, lines int) (Log, error) {
	log := Log{Path: at.Path, Lines: lines}
	content, err := at.collect(ctx, job{verb: "read", script: "tail", args: []string{at.Path, strconv.Itoa(lines)}})
	if err == nil {
		log.Content, log.ContentBase64 = content, exact(content)
	}
	return log, err
}

// ShowPinned returns a project's id and the end of each pinned log. With nil
// lines, each pin says how many. A log that cannot be read does not hide the rest.
func (s *Service) ShowPinned(ctx context.Context, projectRef string, local bool, lines *int) (string, []Log, error) {
	of, err := s.Catalog.Project(ctx, projectRef)
	if err = cmp.Or(err, notNegative("lines", lines)); err != nil {
		return "", nil, err
	}
	if len(of.RemoteLogs.PinnedLogs) == 0 {
		return "", nil, fault.Invalid("path", "project %q has no pinned logs", of.ID).
			Hint("Name a log, or pin one with: homeboy project pin add %s PATH --type log", of.ID)
	}
	site, err := s.reach(ctx, of, local)
	if err != nil {
		return "", nil, err
	}
	var logs []Log
	for _, pin := range of.RemoteLogs.PinnedLogs {
		log, err := spotAt(of, site, pin.Path).tail(ctx, *cmp.Or(lines, &pin.TailLines))
		if fault.Is(err, fault.IOError) || fault.Is(err, fault.InvalidArgument) {
			log.Error = err.Error()
		} else if err != nil {
			return "", nil, err
		}
		log.Label = pin.Label
		logs = append(logs, log)
	}
	return of.ID, logs, nil
}

// FollowLog streams a log, through rotation and truncation, until ctx is cancelled.
func (s *Service) FollowLog(ctx context.Context, target Target, lines int, out, notices io.Writer) (Place, error) {
	if err := notNegative("lines", &lines); err != nil {
		return Place{}, err
	}
	at, err := s.open(ctx, target)
	if err != nil {
		return Place{}, err
	}
	// The script lives as long as this input stays open.
	lifeline, _ := io.Pipe()
	defer lifeline.Close()
	args := []string{at.Path, strconv.Itoa(lines)}
	err = at.stream(ctx, job{verb: "follow", script: "follow", args: args, stdin: lifeline, notices: notices}, out)
	if errors.Is(ctx.Err(), context.Canceled) {
		err = nil
	}
	return at.Place, err
}

// ClearLog empties a log in place.
func (s *Service) ClearLog(ctx context.Context, target Target) (Place, error) {
	at, err := s.open(ctx, target)
	if err != nil {
		return Place{}, err
	}
	return at.Place, at.stream(ctx, job{verb: "clear", script: "clear", args: []string{at.Path}}, nil)
}

// LogQuery says what to look for in a log.
type LogQuery struct {
	Pattern
	// Lines, unless nil, limits the search to the end of the log.
	Lines   *int
	Context int
}

// LogLine is a line that matches or, if Context is set, one near it.
type LogLine struct {
	LineNumber    int    `json:"line_number"`
	Content       string `json:"content"`
	ContentBase64 string `json:"content_base64,omitempty"`
	Context       bool   `json:"context,omitempty"`
}

// LogSearch is the result of SearchLog.
type LogSearch struct {
	Path       string    `json:"path"`
	Pattern    string    `json:"pattern"`
	Matches    []LogLine `json:"matches"`
	MatchCount int       `json:"match_count"`
}

// SearchLog returns the matching lines of a log, by their numbers in the whole file.
func (s *Service) SearchLog(ctx context.Context, target Target, query LogQuery) (Place, LogSearch, error) {
	if err := cmp.Or(notNegative("lines", query.Lines), notNegative("context", &query.Context)); err != nil {
		return Place{}, LogSearch{}, err
	}
	at, err := s.open(ctx, target)
	if err != nil {
		return Place{}, LogSearch{}, err
	}
	last := ""
	if query.Lines != nil {
		last = strconv.Itoa(*query.Lines)
	}
	args := []string{at.Path, query.Text, query.flags(), strconv.Itoa(query.Context), last}
	out, err := at.collect(ctx, job{verb: "search", script: "search", args: args})
	if err != nil {
		return Place{}, LogSearch{}, err
	}
	found, err := at.parseLogLines(out)
	found.Pattern = query.Text
	return at.Place, found, err
}

func (at spot) parseLogLines(out string) (LogSearch, error) {
	first, rest, _ := strings.Cut(out, "\n")
	skipped, err := strconv.Atoi(first)
	if err != nil {
		return LogSearch{}, at.garbled(first)
	}
	found := LogSearch{Path: at.Path, Matches: []LogLine{}}
	for line := range strings.Lines(rest) {
		if line == "--\n" {
			continue
		}
		mark := max(strings.IndexAny(line, ":-"), 0)
		number, err := strconv.Atoi(line[:mark])
		if err != nil {
			return LogSearch{}, at.garbled(line)
		}
		content := strings.TrimSuffix(line[mark+1:], "\n")
		found.Matches = append(found.Matches, LogLine{skipped + number, content, exact(content), line[mark] == '-'})
		if line[mark] == ':' {
			found.MatchCount++
		}
	}
	return found, nil
}
