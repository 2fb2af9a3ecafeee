package extensionrun

import (
	"context"
	"net/url"
	"strings"

	"homeboy/domain/execution"
	"homeboy/domain/extension"
	"homeboy/domain/jsondoc"
	"homeboy/domain/template"
)

func payloadOf(ctx context.Context, built *execution.Context, action extension.Action, callers jsondoc.Value) (jsondoc.Value, error) {
	switch {
	case action.Payload.IsNull() && callers.IsNull():
		return jsondoc.NewObject(), nil
	case action.Payload.IsNull():
		return callers, nil
	}
	var failure error
	payload := mapStrings(action.Payload, func(text string) jsondoc.Value {
		if names := template.Names(text); len(names) == 1 && (text == "{{"+names[0]+"}}" || text == "{"+names[0]+"}") {
			if value, known := built.Lookup(names[0]); known {
				return value
			}
		}
		filled, err := built.Expand(ctx, text)
		if err != nil {
			failure = err
		}
		return jsondoc.NewString(filled)
	})
	return payload, failure
}

func masked(built *execution.Context, value jsondoc.Value) jsondoc.Value {
	return mapStrings(value, func(text string) jsondoc.Value { return jsondoc.NewString(built.Mask(text)) })
}

// mapStrings replaces each string in a value, at any depth. Keys stay.
func mapStrings(value jsondoc.Value, change func(string) jsondoc.Value) jsondoc.Value {
	switch value.Kind() {
	case jsondoc.String:
		return change(value.Text())
	case jsondoc.Array:
		return value.Map(func(item jsondoc.Value) jsondoc.Value { return mapStrings(item, change) })
	case jsondoc.Object:
		members := make([]jsondoc.Member, len(value.Members()))
		for i, member := range value.Members() {
			members[i] = jsondoc.Member{Key: member.Key, Value: mapStrings(member.Value, change)}
		}
		return jsondoc.NewObject(members...)
	default:
		return value
	}
}

// fillEndpoint percent-encodes each value, so that it stays one part of the URL.
func fillEndpoint(ctx context.Context, built *execution.Context, endpoint string) (string, error) {
	values, err := built.ValuesFor(ctx, endpoint)
	if err != nil {
		return "", err
	}
	for name, value := range values {
		values[name] = template.Text(percentEncode(value.String()))
	}
	return template.Expand(endpoint, values), nil
}

func percentEncode(text string) string {
	return strings.ReplaceAll(url.QueryEscape(text), "+", "%20")
}
