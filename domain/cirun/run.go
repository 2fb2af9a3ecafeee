// Package cirun is one run of the GitHub Action, from its inputs to its report.
package cirun

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"homeboy/domain/ciinput"
	"homeboy/domain/cireport"
	"homeboy/domain/mask"
	"homeboy/ports"
)

// Service runs the action. Its station's working folder is the checkout.
type Service struct {
	Station  ports.Workstation
	Homeboy  ports.Homeboy
	Workflow ports.Workflow
	Files    ports.Files
	Git      ports.Git
	Changes  ports.GitChanges
	History  ports.GitDeepener
	GitHub   ports.GitHubPullRequests
	// Without Checkout, the working folder is taken to be the repository's top, and the event's commits are believed.
	Checkout ports.GitCheckout
	// SSH is needed only for the inputs ssh-key and known-hosts.
	SSH ports.SSHLender
}

type run struct {
	Service
	inputs ciinput.Inputs
	// pull is nil outside pull requests.
	pull    *ciinput.PullRequest
	scratch string
	secrets *mask.Secrets
	// component is the registered id, and base the commit that the scope starts at, if any.
	component, base string
	// dir is the component's folder, top that of its repository, and source the folder that its record names.
	dir, top, source string
	// proposed is true of a pull request, and of any event that one causes.
	proposed bool
	report   cireport.Report
}

// Run reports whether the job passes. It works in scratch, an empty folder,
// and leaves the commands' output there for later steps.
func (s Service) Run(ctx context.Context, scratch string) bool {
	r := &run{Service: s, scratch: scratch, secrets: &mask.Secrets{}}
	for _, token := range []string{s.Station.Getenv("GITHUB_TOKEN"), ciinput.Text(s.Station, "app-token")} {
		if token != "" {
			r.secrets.Add(token)
		}
	}
	r.maskKey()
	err := r.all(ctx)
	if err != nil {
		r.say(ports.LevelError, "%v", err)
	}
	return err == nil && r.passed()
}

func (r *run) all(ctx context.Context) (err error) {
	if r.inputs, err = ciinput.Read(r.Station); err != nil {
		return err
	}
	for _, warning := range r.inputs.Warnings {
		r.say(ports.LevelWarning, "%s", warning)
	}
	if r.pull, err = ciinput.ReadPullRequest(r.Station, r.Files); err != nil {
		return err
	}
	if r.proposed, err = ciinput.AboutPullRequest(r.Station, r.Files); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, r.leaveConfig()) }()
	if err = errors.Join(r.setUp(ctx), r.checkKey()); err == nil && r.pull != nil && slices.ContainsFunc(r.inputs.Commands, runsOnPullRequests) {
		if err = r.requireHead(ctx); err == nil {
			r.settleScope(ctx)
		}
	}
	for _, command := range r.inputs.Commands {
		if ctx.Err() != nil && err == nil {
			err = fmt.Errorf("interrupted before %s", command.Written)
		}
		switch {
		case err != nil:
			r.fail(command, "action.not_run", err)
		case command.Name() == ciinput.Release:
			r.release(ctx, command)
		case command.Ships():
			r.ship(ctx, command)
		default:
			r.execute(ctx, command, nil, nil)
		}
	}
	return errors.Join(err, r.publish(ctx))
}

func runsOnPullRequests(command ciinput.Command) bool {
	return !command.Ships() && command.Name() != ciinput.Release
}

func (r *run) passed() bool {
	return !slices.ContainsFunc(r.report.Results, func(result cireport.Result) bool { return !result.Passed() })
}

// fail records a command that could not be run, so that it never looks like a pass.
func (r *run) fail(command ciinput.Command, code string, reason error) {
	problem := &cireport.Problem{Code: code, Message: reason.Error()}
	r.report.Results = append(r.report.Results, cireport.Result{Command: command, Status: 1, Envelope: cireport.Envelope{Error: problem}})
}

func (r *run) say(level ports.Level, format string, args ...any) {
	r.Workflow.Annotate(ports.Annotation{Level: level, Message: r.secrets.Hide(fmt.Sprintf(format, args...))})
}

func (r *run) notice(text string) { r.report.Notices = append(r.report.Notices, text) }

// skip leaves a command out of the results, so that it never looks like a pass.
func (r *run) skip(command ciinput.Command, reason string) {
	r.say(ports.LevelNotice, "No %s: %s.", command.Name(), reason)
	r.notice(":information_source: No " + command.Name() + ": " + reason + ".")
}

func (r *run) outputDir() string { return filepath.Join(r.scratch, "output") }

func (r *run) token() string {
	return cmp.Or(r.inputs.AppToken.Reveal(), r.Station.Getenv("GITHUB_TOKEN"))
}

func (r *run) serverURL() string {
	return strings.TrimRight(cmp.Or(r.Station.Getenv("GITHUB_SERVER_URL"), "https://github.com"), "/")
}

// env is a command's environment. The tokens are not for the code under test.
func (r *run) env(extra ...string) []string {
	inherited := slices.DeleteFunc(slices.Clone(r.Station.Env), func(pair string) bool {
		return strings.HasPrefix(pair, "INPUT_") || strings.HasPrefix(pair, "GITHUB_TOKEN=")
	})
	return slices.Concat(inherited, r.configEnv(), []string{"HOMEBOY_FORMAT=json"}, extra)
}
