// Package bulk runs one action on many components, and goes on past failures.
package bulk

import (
	"context"

	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
)

// Report is the outcome of an action on many components.
type Report[T any] struct {
	Action  string    `json:"action"`
	Results []Item[T] `json:"results"`
	Summary Summary   `json:"summary"`
}

// Summary counts the items of a report.
type Summary struct {
	Total     int `json:"total"`
	Succeeded int `json:"succeeded"`
	Failed    int `json:"failed"`
}

// Item is one component's outcome, or the error that kept it from having one.
type Item[T any] struct {
	ID      string
	Outcome T
	Err     error
}

// MarshalJSON writes the id, followed by the outcome's own keys or by the error.
func (i Item[T]) MarshalJSON() ([]byte, error) {
	item := jsondoc.NewObject().With("id", jsondoc.NewString(i.ID))
	if i.Err != nil {
		cause := fault.From(i.Err)
		return item.With("error", jsondoc.NewString(cause.Message)).With("error_code", jsondoc.NewString(string(cause.Code))).MarshalJSON()
	}
	outcome, err := jsondoc.From(i.Outcome)
	if err != nil {
		return nil, err
	}
	for _, member := range outcome.Members() {
		item = item.With(member.Key, member.Value)
	}
	return item.MarshalJSON()
}

// Run acts on each id in turn. The action also reports whether its outcome is a success.
func Run[T any](ctx context.Context, action string, ids []string, act func(id string) (T, bool, error)) Report[T] {
	report := Report[T]{Action: action, Results: []Item[T]{}, Summary: Summary{Total: len(ids)}}
	for _, id := range ids {
		item, succeeded := Item[T]{ID: id, Err: ctx.Err()}, false
		if item.Err == nil {
			item.Outcome, succeeded, item.Err = act(id)
		}
		if report.Results = append(report.Results, item); succeeded && item.Err == nil {
			report.Summary.Succeeded++
		} else {
			report.Summary.Failed++
		}
	}
	return report
}

// ParseIDs reads the component ids of a spec such as {"component_ids": ["shop"]}.
func ParseIDs(spec string) ([]string, error) {
	invalid := func(problem string) error {
		return fault.New(fault.InvalidJSON, "cannot use the spec: %s", problem).
			With(fault.Details{"error": problem, "context": "--json"}).Hint(`Write it as {"component_ids": ["shop"]}.`)
	}
	document, err := jsondoc.Parse([]byte(spec))
	if err != nil {
		return nil, invalid(err.Error())
	}
	var ids []string
	for _, spelling := range []string{"component_ids", "componentIds", "component-ids"} {
		for _, id := range document.Get(spelling).Items() {
			if id.Text() == "" || id.Kind() != jsondoc.String {
				return nil, invalid("component_ids holds something that is not an id")
			}
			ids = append(ids, id.Text())
		}
	}
	if len(ids) == 0 {
		return nil, invalid("it has no list of component_ids")
	}
	return ids, nil
}
