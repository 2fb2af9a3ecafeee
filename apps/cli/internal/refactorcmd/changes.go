package refactorcmd

import (
	"cmp"
	"context"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/refactor"
	"homeboy/domain/undo"
	"homeboy/domain/unified"
)

func (c Commands) workspace(ctx context.Context, call command.Call, target Target) (refactor.Workspace, error) {
	subject, root, err := target.Resolve(ctx, call, c.Catalog)
	return refactor.Workspace{Root: root, Scopes: subject.Scopes, Write: target.Write}, err
}

func result(data any, succeeded bool, text func(*render.Page)) command.Result {
	return command.Result{Data: data, Text: text, Exit: command.ExitIf(!succeeded)}
}

func writeChanges(page *render.Page, changes []undo.Change) {
	for _, change := range changes {
		if change.MoveTo != "" {
			page.Line(render.Strong("move "), render.Plain(change.Path+" -> "+change.MoveTo))
		}
		if change.Content != nil {
			page.Diff(unified.Diff("a/"+change.Path, "b/"+cmp.Or(change.MoveTo, change.Path), string(change.Before), string(change.Content)))
		}
	}
	page.Line()
}

func writeNextStep(page *render.Page, outcome refactor.Outcome) {
	if outcome.SnapshotID == "" {
		page.Line(render.Dim("This is a preview. Add --write to make the changes."))
		return
	}
	page.Line(render.Good("Written."), render.Plain(" To take it back: homeboy undo --id "+outcome.SnapshotID))
}
