package configcmd

import (
	"context"
	"strings"

	"homeboy/apps/cli/internal/render"
	"homeboy/domain/jsondoc"
	"homeboy/domain/settings"
)

type shown struct {
	Command   string              `json:"command"`
	Config    jsondoc.Value       `json:"config"`
	Overrides []settings.Override `json:"overrides,omitempty"`
}

// render lists each setting as config set takes it.
func (s shown) render(page *render.Page) {
	var rows []render.Row
	eachSetting("", s.Config, func(pointer string, value jsondoc.Value) {
		rows = append(rows, render.Cells(pointer, value.String()))
	})
	page.Table([]string{"setting", "value"}, rows)
	if len(s.Overrides) > 0 {
		page.Heading("Overridden by the environment")
	}
	for _, override := range s.Overrides {
		page.Linef("%s is %s, from %s", override.Pointer, override.Value, override.Variable)
	}
}

func renderReset(page *render.Page, done settings.Reset) {
	if !done.Deleted {
		page.Linef("There was nothing to reset.")
		return
	}
	page.Linef("The settings are reset. The old file is %s", done.Backup)
}

func builtinPointers(context.Context) (pointers []string, err error) {
	builtin, err := jsondoc.From(settings.Builtin())
	eachSetting("", builtin, func(pointer string, _ jsondoc.Value) { pointers = append(pointers, pointer) })
	return pointers, err
}

func eachSetting(pointer string, value jsondoc.Value, visit func(pointer string, value jsondoc.Value)) {
	if len(value.Members()) == 0 {
		visit(pointer, value)
	}
	escape := strings.NewReplacer("~", "~0", "/", "~1")
	for _, member := range value.Members() {
		eachSetting(pointer+"/"+escape.Replace(member.Key), member.Value, visit)
	}
}
