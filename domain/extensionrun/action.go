package extensionrun

import (
	"cmp"
	"context"
	"strings"

	"homeboy/domain/api"
	"homeboy/domain/execution"
	"homeboy/domain/extension"
	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/ports"
)

// Action is one use of an extension's action.
type Action struct {
	Subject
	ID string
	// Rows is the array of selected rows, or null.
	Rows jsondoc.Value
	// Payload fills payload.K and release.K, and is sent if the action has no payload of its own.
	Payload jsondoc.Value
	// Settings is an object that is laid over the merged settings.
	Settings jsondoc.Value
	// Dir is where a command runs. It defaults to the extension's folder.
	Dir string
}

// Answer is the outcome of an action that ran.
type Answer struct {
	Response jsondoc.Value
	// Output is that of a command action, and zero for the other types.
	execution.Output
}

// Act performs an action.
func (r *Runner) Act(ctx context.Context, use Action) (Answer, error) {
	action, err := r.findAction(use)
	if err != nil {
		return Answer{}, err
	}
	publisher := r.Publishers[action.Builtin]
	if action.Type == extension.ActionBuiltin && publisher == nil {
		text, err := builtin(action, use.Rows)
		return Answer{Response: jsondoc.NewObject().With("text", jsondoc.NewString(text))}, err
	}
	built, payload, err := r.prepareAction(ctx, use, action)
	if err != nil {
		return Answer{}, err
	}
	switch action.Type {
	case extension.ActionAPI:
		return r.callAPI(ctx, built, use, action, payload)
	case extension.ActionBuiltin:
		response, err := publisher.Publish(ctx, built.Settings, payload)
		return Answer{Response: response}, err
	}
	return runCommand(ctx, built, action, cmp.Or(use.Dir, use.Extension.Dir), payload)
}

// CheckAction refuses an action that plainly cannot work, and runs nothing.
func (r *Runner) CheckAction(ctx context.Context, use Action) error {
	action, err := r.findAction(use)
	publisher := r.Publishers[action.Builtin]
	if err != nil || action.Type != extension.ActionBuiltin || publisher == nil {
		return err
	}
	built, payload, err := r.prepareAction(ctx, use, action)
	if err != nil {
		return err
	}
	return publisher.Check(ctx, built.Settings, payload)
}

func (r *Runner) prepareAction(ctx context.Context, use Action, action extension.Action) (*execution.Context, jsondoc.Value, error) {
	request := use.request()
	request.Settings, request.Action = use.Settings, &execution.Action{Selected: use.Rows, Payload: use.Payload}
	built, err := r.Contexts.BuildForSite(ctx, request)
	if err != nil {
		return nil, jsondoc.Value{}, err
	}
	payload, err := payloadOf(ctx, built, action, use.Payload)
	return built, payload, err
}

func (r *Runner) findAction(use Action) (extension.Action, error) {
	ext := use.Extension
	action, found := ext.Action(use.ID)
	switch {
	case !found:
		return action, fault.Invalid("action", "extension %q has no action %q", ext.ID, use.ID).
			With(fault.Details{"id": use.ID}).Hint("Its actions are: %s.", cmp.Or(strings.Join(ActionIDs(ext), ", "), "none"))
	case !use.Rows.IsNull() && use.Rows.Kind() != jsondoc.Array:
		return action, fault.Invalid("data", "the data must be an array of rows, not %s", use.Rows.Kind()).
			Hint(`An example is --data '[{"id": 1}]'.`)
	case action.Type == extension.ActionCommand && strings.TrimSpace(action.Command) == "":
		return action, lacks(action, "command")
	case action.Type == extension.ActionAPI && action.Endpoint == "":
		return action, lacks(action, "endpoint")
	case action.Type == extension.ActionAPI && use.Project == nil:
		return action, needsProject("the action %q calls a project's API", use.ID)
	}
	return action, cmp.Or(use.request().CheckConstraints(), r.Extensions.Compatible(ext, use.Project))
}

// ActionIDs lists an extension's actions.
func ActionIDs(ext extension.Extension) []string {
	var ids []string
	for _, action := range ext.Actions {
		ids = append(ids, action.ID)
	}
	return ids
}

func lacks(action extension.Action, key string) error {
	return fault.Invalid(key, "the action %q has no %s", action.ID, key).Hint("Add it to the action in the extension's manifest.")
}

func runCommand(ctx context.Context, built *execution.Context, action extension.Action, dir string, payload jsondoc.Value) (Answer, error) {
	command, err := built.Command(ctx, action.Command)
	if err != nil {
		return Answer{}, err
	}
	output, err := built.Run(ctx, ports.Process{Line: command.Line, Dir: dir, Env: []string{execution.SettingsVariable + "=" + payload.String()}})
	if err != nil {
		return Answer{}, err
	}
	return Answer{Output: output, Response: jsondoc.NewObject().
		With("stdout", jsondoc.NewString(output.Stdout)).
		With("stderr", jsondoc.NewString(output.Stderr)).
		With("exitCode", jsondoc.NewInt(output.Status)).
		With("success", jsondoc.NewBool(output.Status == 0)).
		With("payload", masked(built, payload))}, nil
}

func (r *Runner) callAPI(ctx context.Context, built *execution.Context, use Action, action extension.Action, payload jsondoc.Value) (Answer, error) {
	site := *use.Project
	if action.RequiresAuth {
		loggedIn, err := r.API.Authenticated(ctx, site)
		if err != nil {
			return Answer{}, err
		}
		if !loggedIn {
			return Answer{}, fault.Invalid("auth", "the action %q needs a login to project %q", action.ID, site.ID).
				Hint("Log in with: homeboy auth login --project %s", site.ID)
		}
	}
	endpoint, err := fillEndpoint(ctx, built, action.Endpoint)
	if err != nil {
		return Answer{}, err
	}
	request := api.Request{Method: cmp.Or(action.Method, "POST"), Endpoint: endpoint, Body: &payload}
	if strings.EqualFold(request.Method, "GET") && payload.String() == "{}" {
		request.Body = nil // Many servers refuse a GET that has a body.
	}
	reply, err := r.API.Do(ctx, site, request)
	if err != nil {
		return Answer{}, maskedFault(built, err)
	}
	return Answer{Response: masked(built, reply)}, nil
}

func maskedFault(built *execution.Context, err error) error {
	failure := fault.From(err).With(nil)
	failure.Message = built.Mask(failure.Message)
	for key, detail := range failure.Details {
		if text, isText := detail.(string); isText {
			failure.Details[key] = built.Mask(text)
		}
	}
	return failure
}
