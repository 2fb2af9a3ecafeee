package git

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"homeboy/ports"
)

// Tags implements ports.Git.
func (c *Client) Tags(ctx context.Context, dir string) ([]ports.GitTag, error) {
	return c.listTags(ctx, dir, "--merged=HEAD", "refs/tags")
}

// AllTags implements ports.GitAllTags.
func (c *Client) AllTags(ctx context.Context, dir string) ([]ports.GitTag, error) {
	return c.listTags(ctx, dir, "refs/tags")
}

func (c *Client) listTags(ctx context.Context, dir string, selection ...string) ([]ports.GitTag, error) {
	output, err := c.run(ctx, dir, append([]string{"for-each-ref", "--format=%(refname:strip=2) %(objectname) %(*objectname)"}, selection...)...)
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
	args := []string{"log", "-z", "--no-show-signature", "--no-follow", "--ignore-submodules=none", "--encoding=UTF-8", "--parents", "--format=%x00%H%x00%h%x00%P%x00%s%x00%b"}
	if query.Files {
		args = append(args, "--name-only", "--no-renames", "--no-relative", "--root")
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
	_, below := os.Lstat(filepath.Join(dir, ".git"))
	if below != nil {
		args = append(args, ".")
	}
	output, err := c.run(ctx, dir, args...)
	if err != nil {
		return nil, err
	}
	commits := readLog(strings.Split(output, "\x00"))
	if below != nil {
		err = c.addUnmerges(ctx, dir, commits)
	}
	return commits, err
}

// addUnmerges reads the sentence that git revert writes for a merge.
func (c *Client) addUnmerges(ctx context.Context, dir string, commits []ports.GitCommit) error {
	sentence := regexp.MustCompile(`(?m)^This reverts commit ([0-9a-f]{7,64})(?: \(.*\))?, reversing\s+changes made to ([0-9a-f]{7,64})`)
	for i, commit := range commits {
		for _, named := range sentence.FindAllStringSubmatch(commit.Body, -1) {
			// A merge that a rebase has replaced is unknown, and brought nothing.
			brought, err := c.attempt(ctx, dir, "", "rev-list", named[2]+".."+named[1], "--")
			if err != nil {
				return err
			}
			commits[i].Unmerges = append(commits[i].Unmerges, strings.Fields(brought.Stdout)...)
		}
	}
	return nil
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
