// Package sitefile reads and changes the files and logs of a project, on its
// server or on this machine.
package sitefile

import (
	"context"
	"embed"
	"encoding/base64"
	"errors"
	"io"
	"strings"
	"unicode/utf8"

	"homeboy/domain/capture"
	"homeboy/domain/catalog"
	"homeboy/domain/fault"
	"homeboy/domain/project"
	"homeboy/domain/remote"
	"homeboy/domain/shell"
	"homeboy/domain/transfer"
	"homeboy/ports"
)

//go:embed scripts
var scripts embed.FS

// The statuses by which scripts name a refusal.
const (
	statusBadPattern = 64
	statusEmptyInput = 65
	statusChanged    = 66
	statusTooLarge   = 67
	statusHoldsBase  = 68
)

// Service holds the use cases of the file and logs commands.
type Service struct {
	Catalog  *catalog.Catalog
	Servers  *remote.Servers
	Copier   *transfer.Copier
	Reporter ports.Reporter
}

// Target is a path as typed, and the project that it belongs to.
type Target struct {
	Project, Path string
	// Local ignores the project's server.
	Local bool
}

// Place says where an action happened.
type Place struct {
	ProjectID string `json:"project_id"`
	BasePath  string `json:"base_path"`
	Path      string `json:"path"`
}

// spot is a path on a host that has been reached.
type spot struct {
	Place
	site remote.Site
}

func (s *Service) open(ctx context.Context, target Target) (spot, error) {
	if target.Path == "" {
		return spot{}, fault.Invalid("path", "the path is empty").Hint("The base path itself is written as a dot.")
	}
	of, err := s.Catalog.Project(ctx, target.Project)
	if err != nil {
		return spot{}, err
	}
	site, err := s.reach(ctx, of, target.Local)
	return spotAt(of, site, target.Path), err
}

func (s *Service) reach(ctx context.Context, of project.Project, local bool) (remote.Site, error) {
	if local {
		of.ServerID = ""
	}
	return s.Servers.Site(ctx, s.Catalog, of)
}

func spotAt(of project.Project, site remote.Site, name string) spot {
	return spot{Place{ProjectID: of.ID, BasePath: site.Base, Path: site.Path(name)}, site}
}

// job is one run of a script.
type job struct {
	// verb names the action in an error.
	verb, script string
	args         []string
	stdin        io.Reader
	// notices also gets what the script says on standard error.
	notices io.Writer
}

func scriptText(name string) string {
	text, err := scripts.ReadFile("scripts/" + name + ".sh")
	if err != nil {
		panic(err) // The name is not that of an embedded script.
	}
	return string(text)
}

// stream runs a job, and passes on its output as it comes.
func (at spot) stream(ctx context.Context, work job, out io.Writer) error {
	var said capture.Tail
	script := ports.Script{
		Text:  "set -- " + shell.Join(work.args...) + "\n" + scriptText("start") + scriptText(work.script),
		Stdin: work.stdin, Stdout: out, Stderr: &said,
	}
	if work.notices != nil {
		script.Stderr = io.MultiWriter(&said, work.notices)
	}
	status, err := at.site.Host.Run(ctx, script)
	switch {
	case errors.Is(err, ports.ErrTooLarge):
		status = statusTooLarge
	case err != nil:
		return remote.Fault(err)
	case status == 0:
		return nil
	}
	return at.refusal(work.verb, status, strings.TrimSpace(said.String()))
}

// collect runs a job, and returns its output even if it fails.
func (at spot) collect(ctx context.Context, work job) (string, error) {
	var out answer
	err := at.stream(ctx, work, &out)
	return out.text.String(), err
}

// answer holds output for an envelope, and stops a script that gives too much.
type answer struct{ text strings.Builder }

func (a *answer) Write(data []byte) (int, error) {
	if a.text.Len()+len(data) > capture.Limit {
		return 0, ports.ErrTooLarge
	}
	return a.text.Write(data)
}

func (at spot) refusal(verb string, status int, said string) error {
	switch status {
	case statusBadPattern:
		return fault.Invalid("pattern", "the pattern is not a POSIX basic regular expression: %s", said).
			Hint(`Put a backslash before each of . * [ ^ $ \ that stands for itself.`)
	case statusEmptyInput:
		return fault.Invalid("content", "standard input is empty, so %s was not written", at.Path).
			Hint("Pipe the content in, or add --allow-empty for an empty file.")
	case statusChanged:
		return fault.IO(verb+" "+at.Path, errors.New("it changed after it was read, so nothing was saved")).
			Hint("Check the file, and run the edit again.")
	case statusTooLarge:
		return at.streamHint(fault.Invalid("path", "cannot %s %s: it gives more than the limit of %d MiB", verb, at.Path, capture.Limit>>20)).
			Hint("Or ask for less, or stream a command's output with: homeboy ssh %s COMMAND", at.ProjectID)
	case statusHoldsBase:
		return fault.Invalid("path", "%s is the project's base path, or above it, and is never deleted", at.Path).
			Hint("Name something inside %s.", at.BasePath)
	}
	if said == "" {
		said = "the command was stopped, and gave no reason"
	}
	return fault.IO(verb+" "+at.Path, errors.New(said)).With(fault.Details{"path": at.Path, "exit_code": status})
}

func (at spot) streamHint(refusal *fault.Error) *fault.Error {
	return refusal.Hint("Stream a file's exact bytes with: homeboy file read %s --raw", shell.Join(at.ProjectID, at.Path))
}

// exact returns the base64 of text that JSON cannot carry unchanged, and else "".
func exact(text string) string {
	if utf8.ValidString(text) {
		return ""
	}
	return base64.StdEncoding.EncodeToString([]byte(text))
}

func (at spot) garbled(line string) error {
	return fault.New(fault.RemoteCommandFailed, "the server's answer about %s was not understood: %.200q", at.Path, line)
}

// notNegative refuses a count below zero. Nil stands for a flag that was left out.
func notNegative(flag string, count *int) error {
	if count != nil && *count < 0 {
		return fault.Invalid(strings.ReplaceAll(flag, "-", "_"), "--%s must be at least 0, not %d", flag, *count)
	}
	return nil
}
