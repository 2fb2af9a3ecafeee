package ciinput

import (
	"encoding/json"
	"fmt"
	"strings"

	"homeboy/ports"
)

// maxEventBytes is above the 25 MB that GitHub sends at most.
const maxEventBytes = 32 << 20

// PullRequest is the pull request that a run is for.
type PullRequest struct {
	Number  int
	BaseSHA string
	Fork    bool
	// HeadSHA is the commit to be checked or, once the pull request is merged, the one that merged it.
	HeadSHA string
	// Target is set for pull_request_target, whose usual checkout is not the pull request.
	Target bool
}

type eventSide struct {
	SHA  string
	Repo struct {
		Name string `json:"full_name"`
	}
}

// ReadPullRequest returns nil for any other event.
func ReadPullRequest(station ports.Workstation, files ports.FileReader) (*PullRequest, error) {
	name := station.Getenv("GITHUB_EVENT_NAME")
	if name != "pull_request" && name != "pull_request_target" {
		return nil, nil
	}
	var event struct {
		Number int
		Pull   struct {
			Number     int
			Base, Head eventSide
			Merged     bool
			MergeSHA   string `json:"merge_commit_sha"`
		} `json:"pull_request"`
	}
	if err := readEvent(station, files, &event); err != nil {
		return nil, err
	}
	if event.Pull.Merged {
		event.Pull.Head.SHA = event.Pull.MergeSHA
	}
	return &PullRequest{
		Number: max(event.Pull.Number, event.Number), BaseSHA: event.Pull.Base.SHA, HeadSHA: event.Pull.Head.SHA, Target: name == "pull_request_target",
		// A fork that has been deleted has no name.
		Fork: !strings.EqualFold(event.Pull.Head.Repo.Name, station.Getenv("GITHUB_REPOSITORY")),
	}, nil
}

// AboutPullRequest is also true of the events that a pull request causes in its wake, such as a review.
func AboutPullRequest(station ports.Workstation, files ports.FileReader) (bool, error) {
	name := station.Getenv("GITHUB_EVENT_NAME")
	var event struct {
		Run   struct{ Event string } `json:"workflow_run"`
		Issue struct {
			Pull *struct{} `json:"pull_request"`
		}
	}
	if name == "workflow_run" || name == "issue_comment" {
		if err := readEvent(station, files, &event); err != nil {
			return false, err
		}
		name = event.Run.Event
	}
	return strings.HasPrefix(name, "pull_request") || name == "merge_group" || event.Issue.Pull != nil ||
		strings.HasPrefix(station.Getenv("GITHUB_REF"), "refs/pull/"), nil
}

func readEvent(station ports.Workstation, files ports.FileReader, event any) error {
	data, err := files.ReadFile(station.Getenv("GITHUB_EVENT_PATH"), maxEventBytes)
	if err == nil {
		err = json.Unmarshal(data, event)
	}
	if err != nil {
		return fmt.Errorf("cannot read the pull request from GITHUB_EVENT_PATH: %w", err)
	}
	return nil
}
