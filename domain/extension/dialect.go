package extension

import (
	"slices"
	"strings"

	"homeboy/domain/jsondoc"
	"homeboy/domain/shape"
)

// move is another place at which a dialect writes a part of the model.
type move struct{ from, to string }

// moves are in order of precedence, after the model's own place.
func moves() []move {
	return []move{
		{"runtime", "executable.runtime"},
		{"inputs", "executable.inputs"},
		{"output", "executable.output"},
		{"requires.modules", "requires.extensions"},
		{"config_schema", "platform.config_schema"},
		{"default_pinned_files", "platform.default_pinned_files"},
		{"default_pinned_logs", "platform.default_pinned_logs"},
		{"discovery", "platform.discovery"},
		{"database", "platform.database"},
		{"deploy_override", "deploy.overrides"},
		{"version_patterns", "deploy.version_patterns"},
		{"platform.version_patterns", "deploy.version_patterns"},
		{"since_tag", "deploy.since_tag"},
		{"audit_feature_patterns", "audit.feature_patterns"},
		{"audit_ignore_claim_patterns", "audit.ignore_claim_patterns"},
	}
}

// translate rewrites a manifest of any dialects as the model. Values keep their
// positions, so that an error can name the key that the author wrote.
func translate(model *shape.Shape, written jsondoc.Value) jsondoc.Value {
	document := respell(model, written)
	if deploy := document.Get("deploy"); deploy.Kind() == jsondoc.Array {
		document = fill(model, document.Without("deploy"), "deploy.verifications", deploy)
	}
	if actions := document.Get("actions"); actions.Kind() == jsondoc.Object {
		document = fill(model, document.Without("actions"), "actions", listActions(actions))
	}
	if commands := lookUp(written, "commands"); commands.Kind() != jsondoc.Object {
		document = fill(model, document, "platform.commands", commands)
	}
	for _, move := range moves() {
		value := lookUp(written, strings.Split(move.from, ".")...)
		if move.to == "deploy.overrides" && value.Kind() == jsondoc.Object {
			value = jsondoc.NewArray(value).PlacedAt(value)
		}
		document = fill(model, document, move.to, value)
	}
	document = change(document, "executable.inputs", each(func(input jsondoc.Value) jsondoc.Value {
		return change(input, "options", each(spellOutOption))
	}))
	return change(document, "executable.runtime.env", scalarsAsText).PlacedAt(written)
}

// fill puts value at a dotted path, wherever the document says nothing yet.
func fill(model *shape.Shape, document jsondoc.Value, path string, value jsondoc.Value) jsondoc.Value {
	if value.IsNull() {
		return document
	}
	keys := strings.Split(path, ".")
	value = respell(model.At(keys...), value)
	for _, key := range slices.Backward(keys) {
		value = jsondoc.NewObject(jsondoc.Member{Key: key, Value: value})
	}
	return underlay(document, value)
}

// underlay joins objects key by key. Anything else in winner stands whole.
func underlay(winner, fallback jsondoc.Value) jsondoc.Value {
	if winner.IsNull() {
		return fallback
	}
	if winner.Kind() != jsondoc.Object {
		return winner
	}
	joined := winner
	for _, member := range fallback.Members() {
		joined = joined.With(member.Key, underlay(winner.Get(member.Key), member.Value))
	}
	return joined.PlacedAt(winner)
}

type edit func(jsondoc.Value) jsondoc.Value

// change edits the value at a dotted path, if there is one.
func change(document jsondoc.Value, path string, apply edit) jsondoc.Value {
	key, rest, deeper := strings.Cut(path, ".")
	value := document.Get(key)
	switch {
	case value.IsNull():
		return document
	case deeper:
		value = change(value, rest, apply)
	default:
		value = apply(value).PlacedAt(value)
	}
	return document.With(key, value).PlacedAt(document)
}

func each(apply edit) edit {
	return func(list jsondoc.Value) jsondoc.Value {
		if list.Kind() != jsondoc.Array {
			return list
		}
		return list.Map(apply)
	}
}

func asText(value jsondoc.Value) jsondoc.Value {
	if value.Kind() == jsondoc.Number || value.Kind() == jsondoc.Bool {
		return jsondoc.NewString(value.Text()).PlacedAt(value)
	}
	return value
}

func scalarsAsText(object jsondoc.Value) jsondoc.Value {
	texts := object
	for _, member := range object.Members() {
		texts = texts.With(member.Key, asText(member.Value))
	}
	return texts
}

func spellOutOption(option jsondoc.Value) jsondoc.Value {
	if text := asText(option); text.Kind() == jsondoc.String {
		return jsondoc.NewObject().With("value", text).With("label", text).PlacedAt(option)
	}
	return change(option, "value", asText)
}

// listActions turns actions keyed by id into the model's list.
func listActions(byID jsondoc.Value) jsondoc.Value {
	var actions []jsondoc.Value
	for _, member := range byID.Members() {
		action := member.Value
		if action.IsNull() {
			continue
		}
		switch config := lookUp(action, "config"); {
		case !config.IsNull() && config.Kind() != jsondoc.Object:
			action = config // For the decoder to name.
		case action.Kind() == jsondoc.Object:
			action = underlay(action, config)
			action = alias(action, "label", lookUp(action, "description"))
			action = alias(action, "endpoint", lookUp(config, "path"))
			action = alias(action, "payload", lookUp(config, "template"))
			action = action.With("id", jsondoc.NewString(member.Key)).PlacedAt(member.Value)
		}
		actions = append(actions, action)
	}
	return jsondoc.NewArray(actions...).PlacedAt(byID)
}

// alias gives a field a value if it has none.
func alias(record jsondoc.Value, name string, value jsondoc.Value) jsondoc.Value {
	if value.IsNull() || !lookUp(record, name).IsNull() {
		return record
	}
	return record.With(name, value)
}

// commandAsTool turns one entry of commands into the model's cli.
func commandAsTool(name string, command jsondoc.Value) jsondoc.Value {
	if command.Kind() != jsondoc.Object {
		return command
	}
	tool := command.With("tool", jsondoc.NewString(name))
	tool = alias(tool, "display_name", lookUp(command, "description"))
	tool = alias(tool, "command_template", lookUp(command, "run_command"))
	if help := lookUp(command, "help"); help.Kind() == jsondoc.String {
		tool = tool.With("help", jsondoc.NewObject().With("args_help", help))
	}
	return tool.PlacedAt(command)
}
