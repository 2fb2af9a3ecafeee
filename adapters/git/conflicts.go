package git

import (
	"bufio"
	"bytes"
	"context"
	"io"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"homeboy/ports"
)

// markerLine leaves out the row of equals signs, which also underlines headings.
const markerLine = `^(<{7,}|>{7,}) `

// Unfinished implements ports.GitInspector.
func (c *Client) Unfinished(ctx context.Context, dir string) (ports.GitUnfinished, error) {
	gitDir, err := c.GitDir(ctx, dir)
	if err != nil {
		return ports.GitUnfinished{}, err
	}
	unmerged, err := c.unmerged(ctx, dir, []string{":/"})
	return ports.GitUnfinished{Command: c.stoppedCommand(ctx, dir, gitDir), Unmerged: slices.Sorted(maps.Keys(unmerged))}, err
}

func (c *Client) stoppedCommand(ctx context.Context, dir, gitDir string) string {
	for _, trace := range [][2]string{
		{"rebase-apply/applying", "am"}, {"rebase-apply", "rebase"}, {"rebase-merge", "rebase"}, {"MERGE_HEAD", "merge"}, {"BISECT_LOG", "bisect"},
	} {
		if _, err := os.Lstat(filepath.Join(gitDir, trace[0])); err == nil {
			return trace[1]
		}
	}
	// These two are refs, which need not be files. Between the commits of a series there is only its list.
	series, _ := os.ReadFile(filepath.Join(gitDir, "sequencer", "todo"))
	if _, err := c.Resolve(ctx, dir, "REVERT_HEAD"); err == nil || bytes.HasPrefix(series, []byte("revert")) {
		return "revert"
	}
	if _, err := c.Resolve(ctx, dir, "CHERRY_PICK_HEAD"); err == nil || len(series) > 0 {
		return "cherry-pick"
	}
	return ""
}

// unmerged gives the objects of each unmerged path by their stage: 2 is ours, and 3 theirs.
func (c *Client) unmerged(ctx context.Context, dir string, specs []string) (map[string]map[string]string, error) {
	listed, err := c.run(ctx, dir, append([]string{"ls-files", "-z", "--full-name", "--unmerged", "--"}, specs...)...)
	stages := map[string]map[string]string{}
	for _, entry := range nulSeparated(listed) {
		about, name, _ := strings.Cut(entry, "\t")
		if stages[name] == nil {
			stages[name] = map[string]string{}
		}
		fields := strings.Fields(about) // mode, object, stage
		stages[name][fields[2]] = fields[1]
	}
	return stages, err
}

// Unresolved implements ports.GitInspector.
func (c *Client) Unresolved(ctx context.Context, dir string, selected ports.GitPaths, staging bool) (names []string, err error) {
	var edited []string
	if staging {
		if edited, names, err = c.unresolvedEdits(ctx, dir, pathspecs(selected)); err != nil {
			return nil, err
		}
	}
	staged, err := c.run(ctx, dir, slices.Concat(diffNames("--cached", "--text", "--no-textconv", "-G"+markerLine), commitPaths(selected))...)
	marker := regexp.MustCompile(markerLine)
	for _, name := range nulSeparated(staged) {
		if !slices.Contains(edited, name) && c.gained(ctx, dir, name, marker, c.markersAt(ctx, dir, ":0:"+name, marker)) {
			names = append(names, name)
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(names))), err
}

// unresolvedEdits lists the files that are yet to be staged, and the unresolved ones among them.
func (c *Client) unresolvedEdits(ctx context.Context, dir string, specs []string) (edited, unresolved []string, err error) {
	root, err := c.run(ctx, dir, "rev-parse", "--show-toplevel")
	if err != nil {
		return nil, nil, err
	}
	root = strings.TrimSuffix(root, "\n")
	listed, err := c.run(ctx, dir, append([]string{"ls-files", "-z", "--full-name", "--modified", "--others", "--exclude-standard", "--"}, specs...)...)
	if err != nil {
		return nil, nil, err
	}
	edited = nulSeparated(listed)
	marker := regexp.MustCompile(markerLine)
	for _, name := range edited {
		if c.gained(ctx, dir, name, marker, markersIn(filepath.Join(root, name), marker)) {
			unresolved = append(unresolved, name)
		}
	}
	unmerged, err := c.unmerged(ctx, dir, specs)
	for name, stages := range unmerged {
		// Git writes no markers for a binary file, or one that a side has deleted.
		now, unread := c.run(ctx, root, "hash-object", "--", name)
		if unread != nil || stages["2"] == "" || stages["3"] == "" || strings.TrimSpace(now) == stages["2"] {
			unresolved = append(unresolved, name)
		}
	}
	return edited, unresolved, err
}

// gained reports whether a file has more markers than were committed, as a test's fixture may have.
func (c *Client) gained(ctx context.Context, dir, name string, marker *regexp.Regexp, count int) bool {
	return count > 0 && count > c.markersAt(ctx, dir, "HEAD:"+name, marker) && count > c.markersAt(ctx, dir, "MERGE_HEAD:"+name, marker)
}

// Marked implements ports.GitInspector.
func (c *Client) Marked(dir string, paths []string) []string {
	marker := regexp.MustCompile(markerLine)
	return slices.DeleteFunc(slices.Clone(paths), func(path string) bool { return markersIn(filepath.Join(dir, path), marker) == 0 })
}

func (c *Client) markersAt(ctx context.Context, dir, object string, marker *regexp.Regexp) int {
	content, _ := c.run(ctx, dir, "cat-file", "blob", object) // one that is not there has none
	return countMarkers(strings.NewReader(content), marker)
}

// markersIn finds none in a file that cannot be read, which git will then refuse.
func markersIn(path string, marker *regexp.Regexp) int {
	if info, err := os.Lstat(path); err != nil || !info.Mode().IsRegular() {
		return 0
	}
	file, err := os.Open(path)
	if err != nil {
		return 0
	}
	defer func() { _ = file.Close() }()
	return countMarkers(file, marker)
}

func countMarkers(content io.Reader, marker *regexp.Regexp) (count int) {
	lines := bufio.NewReader(content)
	for continued := false; ; {
		part, more, err := lines.ReadLine()
		switch {
		case err != nil:
			return count
		case bytes.IndexByte(part, 0) >= 0: // binary
			return 0
		case !continued && marker.Match(part):
			count++
		}
		continued = more
	}
}
