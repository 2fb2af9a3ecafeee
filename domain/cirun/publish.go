package cirun

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"time"

	"homeboy/domain/cicomment"
	"homeboy/domain/ciinput"
	"homeboy/domain/cireport"
	"homeboy/domain/jsondoc"
	"homeboy/ports"
)

const (
	settleTime      = 500 * time.Millisecond
	statusForbidden = 403
)

// publish gives the results to the workflow and the pull request.
func (r *run) publish(ctx context.Context) error {
	get := r.Station.Getenv
	r.report.Title, r.report.ActionRef = r.inputs.SectionTitle, cmp.Or(get("HOMEBOY_ACTION_REF"), get("GITHUB_ACTION_REF"))
	if id := get("GITHUB_RUN_ID"); id != "" {
		r.report.RunURL = fmt.Sprintf("%s/%s/actions/runs/%s", r.serverURL(), get("GITHUB_REPOSITORY"), id)
	}
	if r.binarySource() == "fallback" {
		r.notice(":warning: The build from `source` failed, so a fallback binary ran.")
	}
	err := errors.Join(r.setOutputs(), r.Workflow.Export("HOMEBOY_OUTPUT_DIR", r.outputDir()), r.Workflow.Summarise(r.secrets.Hide(r.report.Summary())))
	if r.pull != nil && ctx.Err() == nil && len(r.inputs.Commands) > 0 {
		r.comment(ctx)
	}
	return err
}

func (r *run) binarySource() string {
	return cmp.Or(r.Station.Getenv("HOMEBOY_BINARY_SOURCE"), "prebuilt")
}

func (r *run) setOutputs() error {
	var release cireport.Release
	verdicts, released, scope := jsondoc.NewObject(), false, "full"
	for _, result := range r.report.Results {
		verdict := "fail"
		if result.Passed() {
			verdict = "pass"
		}
		verdicts = verdicts.With(result.Command.Written, jsondoc.NewString(verdict))
		if result.Command.Name() == ciinput.Release && result.Passed() && result.Release().Skipped == "" {
			release = result.Release()
			released = released || !release.DryRun
		}
	}
	if r.base != "" {
		scope = "changed"
	}
	results, err := json.Marshal(verdicts)
	for _, output := range [][2]string{
		{"results", string(results)},
		{"binary-source", r.binarySource()},
		{"scope-effective", scope},
		{"test-scope-effective", scope},
		{"scope-is-fork", strconv.FormatBool(r.pull != nil && r.pull.Fork)},
		{"released", strconv.FormatBool(released)},
		{"release-version", release.Version},
		{"release-tag", release.Tag},
		{"release-bump-type", release.Bump},
	} {
		err = cmp.Or(err, r.Workflow.SetOutput(output[0], output[1]))
	}
	return err
}

// comment only warns, since the commands alone decide the job.
func (r *run) comment(ctx context.Context) {
	get := r.Station.Getenv
	if r.token() == "" || get("GITHUB_API_URL") == "" {
		r.say(ports.LevelWarning, "No comment was posted: it needs GITHUB_API_URL, and GITHUB_TOKEN or app-token.")
		return
	}
	repository := ports.GitHubRepository{APIURL: get("GITHUB_API_URL"), Name: get("GITHUB_REPOSITORY"), Token: ports.NewSecret(r.token())}
	poster := cicomment.Poster{Comments: r.GitHub.Comments(repository, r.pull.Number), AnyBot: r.inputs.AppToken.Reveal() != "", Settle: settleTime}
	comment := r.report.Comment(cmp.Or(r.inputs.CommentKey, get("GITHUB_WORKFLOW")+":"+r.report.Component), r.inputs.SectionKey)
	comment.Section, comment.Footer = r.secrets.Hide(comment.Section), r.secrets.Hide(comment.Footer)
	if err := poster.Post(ctx, comment); err != nil {
		r.say(ports.LevelWarning, "The pull request comment is not up to date: %v. %sThe job summary has the report.", err, r.advice(err))
	}
}

func (r *run) advice(err error) string {
	switch failure, refused := errors.AsType[*ports.GitHubError](err); {
	case refused && failure.RateLimited:
		return "A rate limit lasted too long; run the job again later. "
	case !refused || failure.Status != statusForbidden:
		return ""
	case r.pull.Fork:
		return "The token of a fork's pull request cannot comment. "
	}
	return "Give the job the permission pull-requests: write. "
}
