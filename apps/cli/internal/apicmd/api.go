// Package apicmd holds `api` and `auth`.
package apicmd

import (
	"context"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/console"
	"homeboy/apps/cli/internal/recordcmd"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/api"
	"homeboy/domain/catalog"
	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/ports"
)

// Commands builds `api` and `auth`.
type Commands struct {
	Catalog  *catalog.Catalog
	Client   *api.Client
	Prompter *console.Prompter
}

// All returns the commands.
func (c Commands) All() []*cobra.Command { return []*cobra.Command{c.api(), c.auth()} }

type apiData struct {
	ProjectID string        `json:"project_id"`
	Method    string        `json:"method"`
	Endpoint  string        `json:"endpoint"`
	Response  jsondoc.Value `json:"response"`
}

func methods() []string { return []string{"get", "post", "put", "patch", "delete"} }

func (c Commands) projects() command.IDs { return recordcmd.IDs(c.Catalog, ports.KindProject) }

func (c Commands) api() *cobra.Command {
	var body string
	return command.New(command.Spec{
		Use:   "api PROJECT METHOD ENDPOINT",
		Short: "Call a project's HTTP API",
		Long: `METHOD is get, post, put, patch or delete. ENDPOINT is joined to api.base_url as it is.
The request carries the project's header, and a token about to expire is refreshed first.`,
		Example: `homeboy api shop get /wp/v2/posts
			homeboy api shop post /wp/v2/posts --body '{"title": "Hello"}'`,
		Effect: command.Changes,
		Flags: func(flags *pflag.FlagSet) {
			flags.StringVar(&body, "body", "{}", "the `JSON` that post, put or patch sends: inline, @FILE, or - for standard input")
		},
		Complete: command.Offer(c.projects(), command.Words(methods()...)),
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			request, err := requestOf(call, body)
			if err != nil {
				return command.Result{}, err
			}
			site, err := c.Catalog.Project(ctx, call.Arg(0))
			if err != nil {
				return command.Result{}, err
			}
			reply, err := c.Client.Do(ctx, site, request)
			return command.Result{
				Data: apiData{ProjectID: site.ID, Method: request.Method, Endpoint: request.Endpoint, Response: reply},
				Text: func(page *render.Page) { writeReply(page, reply) },
			}, err
		},
	})
}

func requestOf(call command.Call, body string) (api.Request, error) {
	method := strings.ToLower(call.Arg(1))
	request := api.Request{Method: strings.ToUpper(method), Endpoint: call.Arg(2)}
	switch {
	case !slices.Contains(methods(), method):
		return request, fault.Invalid("method", "unknown method %q", call.Arg(1)).Hint("Use one of: %s.", strings.Join(methods(), ", "))
	case !call.Flags.Changed("body"):
		return request, nil
	case method == "get", method == "delete":
		return request, fault.Invalid("body", "%s sends no body", method).Hint("Put parameters in the endpoint, as in /posts?page=2.")
	}
	text, err := call.ReadSpec(body)
	if err != nil {
		return request, err
	}
	parsed, err := jsondoc.Parse([]byte(text))
	if err != nil {
		return request, fault.New(fault.InvalidJSON, "--body is not JSON: %w", err).
			With(fault.Details{"error": err.Error(), "context": "--body"}).Hint(`Quote it for the shell, as in --body '{"title": "Hello"}'.`)
	}
	request.Body = &parsed
	return request, nil
}

func writeReply(page *render.Page, reply jsondoc.Value) {
	switch reply.Kind() {
	case jsondoc.Null:
		page.Line(render.Dim("The reply is empty."))
	case jsondoc.String:
		page.Block(reply.Text())
	default:
		page.Block(string(reply.Pretty()))
	}
}
