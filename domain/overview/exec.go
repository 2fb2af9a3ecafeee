package overview

import (
	"context"
	"io"
	"slices"
	"strings"

	"homeboy/domain/capture"
	"homeboy/domain/deploy"
	"homeboy/domain/fault"
	"homeboy/domain/parallel"
	"homeboy/domain/remote"
	"homeboy/ports"
)

// ExecRequest is a command for each project of a fleet.
type ExecRequest struct {
	Fleet string
	// Words is one shell line, or a program and its arguments.
	Words []string
	// Input, unless nil, is given whole to each command.
	Input io.Reader
	// Check runs nothing.
	Check bool
	// Serial finishes with one project before it starts on the next.
	Serial bool
}

// ExecStatus says what became of a command.
type ExecStatus string

// The statuses of a command.
const (
	ExecSucceeded ExecStatus = "success"
	ExecFailed    ExecStatus = "failed"
	ExecPlanned   ExecStatus = "planned"
)

// FleetExec is the outcome of an ExecRequest.
type FleetExec struct {
	ID       string        `json:"id"`
	Projects []ProjectExec `json:"exec"`
	// Summary counts planned commands as skipped.
	Summary deploy.Summary `json:"exec_summary"`
}

// ProjectExec is the outcome on one project.
type ProjectExec struct {
	ProjectID string     `json:"project_id"`
	ServerID  string     `json:"server_id,omitempty"`
	BasePath  string     `json:"base_path,omitempty"`
	Command   string     `json:"command"`
	Status    ExecStatus `json:"status"`
	Stdout    string     `json:"stdout,omitempty"`
	Stderr    string     `json:"stderr,omitempty"`
	// ExitCode is nil unless the command ran to its end.
	ExitCode *int `json:"exit_code,omitempty"`
	Failure
}

// Exec runs a command in the base path of each project, side by side unless Serial.
func (s *Service) Exec(ctx context.Context, request ExecRequest) (FleetExec, error) {
	if len(request.Words) == 0 || strings.TrimSpace(request.Words[0]) == "" {
		return FleetExec{}, fault.Missing("COMMAND").Hint("Give it after --, as in: homeboy fleet exec %s -- uptime", request.Fleet)
	}
	id, members, err := s.members(ctx, request.Fleet)
	if err != nil {
		return FleetExec{}, err
	}
	if !slices.ContainsFunc(members, func(one member) bool { return !fault.Is(one.err, fault.ConfigNotFound) }) {
		return FleetExec{}, noProjects(id)
	}
	line, input := remote.CommandLine(request.Words), &sharedInput{source: request.Input}
	report := FleetExec{ID: id, Summary: deploy.Summary{Total: len(members)}}
	width := deploy.DefaultParallel
	if request.Serial {
		width = 1
	}
	report.Projects = parallel.Map(s.sites(ctx, members), width, func(at site) ProjectExec {
		result := ProjectExec{ProjectID: at.ID, ServerID: at.ServerID, BasePath: at.BasePath, Command: line, Status: ExecPlanned}
		if result.Failure = failureOf(at.serverErr); !request.Check {
			s.runOn(ctx, at, input.reader(), &result)
		}
		return result
	})
	for _, result := range report.Projects {
		switch result.Status {
		case ExecSucceeded:
			report.Summary.Succeeded++
		case ExecFailed:
			report.Summary.Failed++
		case ExecPlanned:
			report.Summary.Skipped++
		}
	}
	return report, nil
}

func (s *Service) runOn(ctx context.Context, at site, input io.Reader, result *ProjectExec) {
	if result.Status = ExecFailed; at.serverErr != nil {
		return
	}
	var stdout, stderr capture.Tail
	status, err := s.Servers.RunIn(ctx, at.server, at.BasePath, ports.Script{Text: result.Command, Stdin: input, Stdout: &stdout, Stderr: &stderr})
	result.Stdout, result.Stderr, result.Failure = stdout.String(), stderr.String(), failureOf(err)
	if err != nil {
		return
	}
	if result.ExitCode = &status; status == 0 {
		result.Status = ExecSucceeded
	}
}
