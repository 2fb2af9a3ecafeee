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
}

type eventSide struct {
	SHA  string
	Repo struct {
		Name string `json:"full_name"`
	}
}

// ReadPullRequest returns nil for any other event.
func ReadPullRequest(station ports.Workstation, files ports.FileReader) (*PullRequest, error) {
	if name := station.Getenv("GITHUB_EVENT_NAME"); name != "pull_request" && name != "pull_request_target" {
		return nil, nil
	}
	var event struct {
		Number int
		Pull   struct {
			Number     int
			Base, Head eventSide
		} `json:"pull_request"`
	}
	data, err := files.ReadFile(station.Getenv("GITHUB_EVENT_PATH"), maxEventBytes)
	if err == nil {
		err = json.Unmarshal(data, &event)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read the pull request from GITHUB_EVENT_PATH: %w", err)
	}
	return &PullRequest{
		Number: max(event.Pull.Number, event.Number), BaseSHA: event.Pull.Base.SHA,
		// A fork that has been deleted has no name.
		Fork: !strings.EqualFold(event.Pull.Head.Repo.Name, station.Getenv("GITHUB_REPOSITORY")),
	}, nil
}
