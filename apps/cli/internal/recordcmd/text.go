package recordcmd

import (
	"maps"
	"slices"
	"strings"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/catalog"
	"homeboy/domain/jsondoc"
)

// writeEntity leaves out what is empty, which is most of a typical record.
func writeEntity(page *render.Page, entity jsondoc.Value) {
	page.Document(withoutEmpty(entity).Compact())
}

func withoutEmpty(object jsondoc.Value) jsondoc.Value {
	var members []jsondoc.Member
	for _, member := range object.Members() {
		// An object that was empty to begin with says something, such as a link with no settings.
		wasEmpty := member.Value.Equal(jsondoc.NewObject())
		if member.Value.Kind() == jsondoc.Object {
			member.Value = withoutEmpty(member.Value)
		}
		if wasEmpty || member.Value.Text() != "" || len(member.Value.Items())+len(member.Value.Members()) > 0 {
			members = append(members, member)
		}
	}
	return jsondoc.NewObject(members...)
}

func writeTable(page *render.Page, columns []string, entities []jsondoc.Value, ifNone string) {
	if len(entities) == 0 {
		page.Line(render.Dim(ifNone))
		return
	}
	rows := make([]render.Row, len(entities))
	for i, entity := range entities {
		rows[i] = render.Row{render.Strong(entity.Get(columns[0]).Text())}
		for _, column := range columns[1:] {
			rows[i] = append(rows[i], render.Plain(cell(entity.Get(column))))
		}
	}
	page.Table(columns, rows)
}

// writeRecords is writeTable for records in their Go types.
func writeRecords[T any](page *render.Page, columns []string, records []T, ifNone string) {
	entities, err := jsondoc.From(records)
	if err != nil {
		page.Line(render.Bad(err.Error()))
		return
	}
	writeTable(page, columns, entities.Items(), ifNone)
}

func cell(value jsondoc.Value) string {
	if value.Kind() != jsondoc.Array {
		return value.Text()
	}
	words := make([]string, len(value.Items()))
	for i, item := range value.Items() {
		words[i] = item.Text()
	}
	return strings.Join(words, ", ")
}

func writeUsage(page *render.Page, usage catalog.Usage) {
	if len(usage) == 0 {
		page.Line(render.Dim("No project links a component."))
		return
	}
	var rows []render.Row
	for _, id := range slices.Sorted(maps.Keys(usage)) {
		rows = append(rows, render.Row{render.Strong(id), render.Plain(strings.Join(usage[id], ", "))})
	}
	page.Table([]string{"component", "projects"}, rows)
}

// edited presents a record after a change, under a line such as "Created server web".
func edited(call command.Call, verb string, of subject, outcome catalog.Outcome) command.Result {
	return command.Result{
		Data: outcomeData{call.Name, outcome},
		Text: func(page *render.Page) {
			fields := ""
			if changed := slices.Concat(outcome.UpdatedFields, outcome.Removed); len(changed) > 0 {
				fields = ": " + strings.Join(changed, ", ")
			}
			page.Line(render.Good(verb), render.Plain(" "+string(of.kind)+" "), render.Strong(outcome.ID), render.Plain(fields))
			page.Indent(func() { writeEntity(page, outcome.Entity.Without("id")) })
			for _, found := range outcome.Detected {
				page.Linef("Found version %s in %s, which is now a version target.", found.Version, found.File)
			}
			if outcome.Undetected != "" {
				page.Linef("It has no version targets: %s.", outcome.Undetected)
			}
			if outcome.DetectedTagFormat != "" {
				page.Linef("Its tags look like %s, and a release follows them.", outcome.DetectedTagFormat)
			}
		},
	}
}

func renamed(call command.Call, of subject, outcome catalog.Outcome) command.Result {
	return command.Result{
		Data: outcomeData{call.Name, outcome},
		Text: func(page *render.Page) {
			page.Line(render.Good("Renamed"), render.Plain(of.words(" {kind} ")+call.Arg(0)+" to "), render.Strong(outcome.ID))
		},
	}
}

// batched presents a batch, which the data holds under key.
func batched(call command.Call, key string, batch catalog.Batch) command.Result {
	return command.Result{
		Data: map[string]any{"command": call.Name, key: batch},
		Exit: command.ExitIf(batch.Errors > 0),
		Text: func(page *render.Page) {
			rows := make([]render.Row, len(batch.Items))
			for i, item := range batch.Items {
				rows[i] = render.Row{render.Strong(item.ID), statusText(item.Status), render.Plain(item.Error)}
			}
			page.Table([]string{"id", "status", "error"}, rows)
			page.Linef("%d created, %d updated, %d skipped, %d failed", batch.Created, batch.Updated, batch.Skipped, batch.Errors)
		},
	}
}

func statusText(status catalog.Status) render.Text {
	switch status {
	case catalog.StatusError:
		return render.Bad(string(status))
	case catalog.StatusSkipped:
		return render.Dim(string(status))
	default:
		return render.Good(string(status))
	}
}
