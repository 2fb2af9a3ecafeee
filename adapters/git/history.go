package git

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"homeboy/ports"
)

// Tags implements ports.Git.
func (c *Client) Tags(ctx context.Context, dir string) ([]ports.GitTag, error) {
	output, err := c.run(ctx, dir, "for-each-ref", "--merged=HEAD", "--format=%(refname:strip=2) %(objectname) %(*objectname)", "refs/tags")
	if err != nil {
		return nil, err
	}
	var tags []ports.GitTag
	for line := range strings.Lines(output) {
		name, objects, _ := strings.Cut(strings.TrimSuffix(line, "\n"), " ")
		object, annotated, _ := strings.Cut(objects, " ")
		tags = append(tags, ports.GitTag{Name: name, Commit: cmp.Or(annotated, object)})
	}
	return tags, nil
}

// Log implements ports.Git.
func (c *Client) Log(ctx context.Context, dir string, query ports.GitLogQuery) ([]ports.GitCommit, error) {
	// An empty field, which no path can be, opens each commit.
	args := []string{"log", "-z", "--no-show-signature", "--encoding=UTF-8", "--parents", "--format=%x00%H%x00%h%x00%P%x00%s%x00%b"}
	if query.Files {
		args = append(args, "--name-only", "--no-renames")
	}
	if query.Limit > 0 {
		args = append(args, "--max-count="+strconv.Itoa(query.Limit))
	}
	revisions := "HEAD"
	if query.Since != "" {
		revisions = query.Since + "..HEAD"
	}
	args = append(args, "--end-of-options", revisions, "--")
	// At the root a path would hide empty commits and slow git down.
	if _, err := os.Lstat(filepath.Join(dir, ".git")); err != nil {
		args = append(args, ".")
	}
	output, err := c.run(ctx, dir, args...)
	if err != nil {
		return nil, err
	}
	return readLog(strings.Split(output, "\x00")), nil
}

func readLog(fields []string) []ports.GitCommit {
	const header = 6
	commits := make([]ports.GitCommit, 0, len(fields)/header)
	for len(fields) >= header {
		commit := ports.GitCommit{
			Hash: fields[1], ShortHash: fields[2], Parents: strings.Fields(fields[3]), Subject: fields[4], Body: strings.TrimSpace(fields[5]),
		}
		for fields = fields[header:]; len(fields) > 0 && fields[0] != ""; fields = fields[1:] {
			file := fields[0]
			if commit.Files == nil {
				file = strings.TrimPrefix(file, "\n")
			}
			commit.Files = append(commit.Files, file)
		}
		commits = append(commits, commit)
	}
	return commits
}
