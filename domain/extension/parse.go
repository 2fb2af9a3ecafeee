package extension

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/domain/shape"
)

// MaxManifestSize is the size of the largest manifest, in bytes.
const MaxManifestSize = 1 << 20

// Parse reads the manifest of the extension id. An error names file and the key at fault.
func Parse(id, file string, data []byte) (Manifest, error) {
	return parse(shape.Of[Manifest](), id, file, data)
}

func parse(model *shape.Shape, id, file string, data []byte) (Manifest, error) {
	written, err := readDocument(file, data)
	if err != nil {
		return Manifest{}, err
	}
	manifest, err := decode(model, id, written)
	if mismatch, ok := errors.AsType[*shape.MismatchError](err); ok {
		key := keyAsWritten(written, data, mismatch)
		problem := cmp.Or(key, "the manifest") + " " + mismatch.Problem
		return Manifest{}, fault.InvalidValue(key, mismatch.Value.Text(), "%s: %s", file, problem).
			With(fault.Details{"path": file}).
			Hint("Every key is described in: homeboy docs schemas/extension-manifest-schema")
	}
	return manifest, err
}

func readDocument(file string, data []byte) (jsondoc.Value, error) {
	written, err := jsondoc.Parse(data)
	if err != nil {
		return written, fault.New(fault.ConfigInvalidJSON, "%s is not valid JSON: %w", file, err).
			With(fault.Details{"path": file, "error": err.Error()}).Hint("Mend the file, then try again.")
	}
	return written, nil
}

func decode(model *shape.Shape, id string, written jsondoc.Value) (manifest Manifest, err error) {
	if written.Kind() != jsondoc.Object {
		return manifest, model.Check(written)
	}
	document := change(translate(model, written), "actions", each(modernActionType))
	if err := cmp.Or(model.Decode(document, &manifest), model.Validate(document)); err != nil {
		return manifest, err
	}
	if own := lookUp(written, "id"); !own.IsNull() && own.Text() != id {
		return manifest, &shape.MismatchError{Path: "id", Problem: fmt.Sprintf("must be the folder's name, %q, not %s", id, own), Value: own}
	}
	for _, key := range []string{"name", "version"} {
		if value := document.Get(key); strings.TrimSpace(value.Text()) == "" {
			return manifest, &shape.MismatchError{Path: key, Problem: "must not be empty", Value: value}
		}
	}
	manifest.Executable.HasRuntime = !document.Get("executable", "runtime").IsNull()
	manifest.complete()
	return manifest, manifest.gatherTools(model.At("cli"), lookUp(written, "commands"))
}

func modernActionType(action jsondoc.Value) jsondoc.Value {
	return change(action, "type", func(kind jsondoc.Value) jsondoc.Value {
		if kind.Text() == "cli" {
			return jsondoc.NewString(ActionCommand)
		}
		return kind
	})
}

// complete unboxes free values, and lets an id stand for a missing label.
func (m *Manifest) complete() {
	for i := range m.Executable.Inputs {
		input := &m.Executable.Inputs[i]
		unbox(&input.Default)
		input.Label, input.Type = cmp.Or(input.Label, input.ID), plainType(input.Type)
	}
	for i := range m.Settings {
		setting := &m.Settings[i]
		unbox(&setting.Default)
		setting.Label, setting.Type = cmp.Or(setting.Label, setting.ID), plainType(setting.Type)
	}
	for i := range m.Actions {
		action := &m.Actions[i]
		unbox(&action.Payload)
		action.Label = cmp.Or(action.Label, action.ID)
	}
}

// plainType keeps "Stepper" from passing as an unknown type, which has no checks.
func plainType(written string) string { return strings.ToLower(strings.TrimSpace(written)) }

func (m *Manifest) gatherTools(model *shape.Shape, commands jsondoc.Value) error {
	if m.CLI != nil {
		m.Tools = []Tool{*m.CLI}
	}
	for _, command := range commands.Members() {
		if command.Value.IsNull() || m.CLI != nil && m.CLI.Tool == command.Key {
			continue
		}
		var tool Tool
		err := model.Decode(respell(model, commandAsTool(command.Key, command.Value)), &tool)
		if mismatch, ok := errors.AsType[*shape.MismatchError](err); ok {
			mismatch.Path = strings.Replace(mismatch.Path, "command_template", "run_command", 1)
			return mismatch
		}
		m.Tools = append(m.Tools, tool)
	}
	for i := range m.Tools {
		m.Tools[i].DisplayName = cmp.Or(m.Tools[i].DisplayName, m.Tools[i].Tool)
	}
	if len(m.Tools) > 0 {
		m.CLI = &m.Tools[0]
	}
	return nil
}

// keyAsWritten gives the dotted path of a mismatch in the author's own dialect.
func keyAsWritten(written jsondoc.Value, data []byte, mismatch *shape.MismatchError) string {
	wantLine, wantColumn := mismatch.Value.Position(data)
	path, found := pathTo(written, func(value jsondoc.Value) bool {
		if value.Kind() != mismatch.Value.Kind() || value.Text() != mismatch.Value.Text() {
			return false
		}
		line, column := value.Position(data)
		return line == wantLine && column == wantColumn
	})
	if !found {
		return mismatch.Path
	}
	if mismatch.Problem == "is required" {
		path = append(path, mismatch.Path[strings.LastIndex(mismatch.Path, ".")+1:])
	}
	return strings.Join(path, ".")
}

func pathTo(value jsondoc.Value, sought func(jsondoc.Value) bool) ([]string, bool) {
	if sought(value) {
		return nil, true
	}
	for i, item := range value.Items() {
		if path, found := pathTo(item, sought); found {
			return slices.Insert(path, 0, strconv.Itoa(i)), true
		}
	}
	for _, member := range value.Members() {
		if path, found := pathTo(member.Value, sought); found {
			return slices.Insert(path, 0, member.Key), true
		}
	}
	return nil, false
}
