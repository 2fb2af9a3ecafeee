package changes

import (
	"context"
	"slices"
	"strings"

	"homeboy/ports"
)

// ReleaseState says how far a component has moved since its last release.
type ReleaseState struct {
	CommitsSinceVersion   int    `json:"commits_since_version"`
	CodeCommits           int    `json:"code_commits"`
	DocsOnlyCommits       int    `json:"docs_only_commits"`
	HasUncommittedChanges bool   `json:"has_uncommitted_changes"`
	BaselineRef           string `json:"baseline_ref,omitempty"`
	// Baseline is where the count starts.
	Baseline Baseline `json:"-"`
}

// ReleaseState counts the commits since the baseline.
func (c Checkout) ReleaseState(ctx context.Context, status ports.GitStatus) (ReleaseState, error) {
	state := ReleaseState{HasUncommittedChanges: status.Dirty()}
	baseline, err := c.Baseline(ctx)
	state.Baseline, state.BaselineRef = baseline, baseline.Ref
	if err != nil || baseline.commit == status.Head {
		return state, err
	}
	commits, err := c.Since(ctx, baseline)
	state.CommitsSinceVersion = len(commits)
	for _, commit := range commits {
		if docsOnly(commit) {
			state.DocsOnlyCommits++
		} else {
			state.CodeCommits++
		}
	}
	return state, err
}

func docsOnly(commit ports.GitCommit) bool {
	if strings.EqualFold(parseTitle(commit.Subject).kind, "docs") {
		return true
	}
	return len(commit.Files) > 0 && !slices.ContainsFunc(commit.Files, func(file string) bool {
		return !strings.HasSuffix(file, ".md") && !strings.Contains("/"+file, "/docs/")
	})
}
