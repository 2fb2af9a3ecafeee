package git

import (
	"cmp"
	"context"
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
	prefix, err := c.run(ctx, dir, "rev-parse", "--show-prefix")
	if err != nil {
		return nil, err
	}
	// An empty field, which no path can be, opens each commit.
	args := []string{"log", "-z", "--no-show-signature", "--format=%x00%H%x00%h%x00%s%x00%b"}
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
	if strings.TrimSpace(prefix) != "" {
		args = append(args, ".")
	}
	output, err := c.run(ctx, dir, args...)
	if err != nil {
		return nil, err
	}
	return readLog(strings.Split(output, "\x00")), nil
}

func readLog(fields []string) []ports.GitCommit {
	const header = 5
	var commits []ports.GitCommit
	for len(fields) >= header {
		commit := ports.GitCommit{Hash: fields[1], ShortHash: fields[2], Subject: fields[3], Body: strings.TrimSpace(fields[4])}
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
