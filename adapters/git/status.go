package git

import (
	"context"
	"fmt"
	"strings"

	"homeboy/ports"
)

// Status implements ports.Git.
func (c *Client) Status(ctx context.Context, dir string) (ports.GitStatus, error) {
	var status ports.GitStatus
	output, err := c.run(ctx, dir, "-c", seeSubmodules, "status", "--porcelain=v2", "--branch", "--no-renames", "--untracked-files=all", "-z", "--", ".")
	if err != nil {
		return status, err
	}
	for entry := range strings.SplitSeq(output, "\x00") {
		switch kind, rest, _ := strings.Cut(entry, " "); kind {
		case "#":
			readHeader(&status, rest)
		case "?":
			status.Untracked = append(status.Untracked, rest)
		case "1":
			readChange(&status, rest, 7)
		case "u":
			readChange(&status, rest, 9)
		}
	}
	return status, nil
}

func readHeader(status *ports.GitStatus, header string) {
	switch name, value, _ := strings.Cut(header, " "); {
	case name == "branch.oid" && value != "(initial)":
		status.Head = value
	case name == "branch.head" && value != "(detached)":
		status.Branch = value
	case name == "branch.upstream":
		status.Upstream = value
	case name == "branch.ab":
		_, _ = fmt.Sscanf(value, "+%d -%d", &status.Ahead, &status.Behind) // git's own fixed format
	}
}

// readChange reads an entry whose path follows a number of fields, the first
// being the states in the index and in the working tree.
func readChange(status *ports.GitStatus, entry string, fields int) {
	parts := strings.SplitN(entry, " ", fields+1)
	states, path := parts[0], parts[len(parts)-1]
	if !strings.HasPrefix(states, ".") {
		status.Staged = append(status.Staged, path)
	}
	if !strings.HasSuffix(states, ".") {
		status.Unstaged = append(status.Unstaged, path)
	}
}
