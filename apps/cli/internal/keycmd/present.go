package keycmd

import (
	"strings"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/jsondoc"
	"homeboy/domain/serverkey"
)

type data struct {
	Command string         `json:"command"`
	ID      string         `json:"id"`
	Entity  *jsondoc.Value `json:"entity,omitempty"`
	Key     key            `json:"key"`
}

type key struct {
	Action       string           `json:"action"`
	ServerID     string           `json:"server_id"`
	PublicKey    jsondoc.Nullable `json:"public_key"`
	IdentityFile jsondoc.Nullable `json:"identity_file"`
	Imported     jsondoc.Nullable `json:"imported"`
	Backup       string           `json:"backup,omitempty"`
}

func present(call command.Call, outcome serverkey.Outcome) command.Result {
	action := call.Name[strings.LastIndex(call.Name, ".")+1:]
	out := data{Command: call.Name, ID: outcome.ServerID, Key: key{
		Action: action, ServerID: outcome.ServerID, Backup: outcome.Backup,
		PublicKey: jsondoc.Nullable(outcome.PublicKey), IdentityFile: jsondoc.Nullable(outcome.IdentityFile),
	}}
	if action == "import" {
		out.Key.Imported = jsondoc.Nullable(call.Arg(1))
	}
	if outcome.Entity.IsNull() {
		return command.Result{Data: out, Text: func(page *render.Page) { page.Linef("%s", outcome.PublicKey) }}
	}
	out.Entity = &outcome.Entity
	return command.Result{Data: out, Text: func(page *render.Page) { writeChange(page, outcome) }}
}

func writeChange(page *render.Page, outcome serverkey.Outcome) {
	uses := outcome.IdentityFile
	if uses == "" {
		uses = "your agent and default keys"
	}
	page.Line(render.Plain("Server "), render.Strong(outcome.ServerID), render.Plain(" now uses "+uses))
	if outcome.Backup != "" {
		page.Linef("The key that was there is now %s", outcome.Backup)
	}
	if outcome.PublicKey != "" {
		page.Heading("The server needs this line in ~/.ssh/authorized_keys")
		page.Linef("%s", outcome.PublicKey)
	}
}
