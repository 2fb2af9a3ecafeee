package extensionrun

import (
	"context"
	"encoding/csv"
	"slices"
	"strings"

	"homeboy/domain/execution"
	"homeboy/domain/extension"
	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/domain/slug"
)

// Publishers holds the builtins that work on a release's payload and not on rows, by name.
type Publishers map[string]Publisher

// Publisher is a builtin that makes a release public.
type Publisher interface {
	// Check refuses what plainly cannot work, and writes nothing.
	Check(ctx context.Context, settings, payload jsondoc.Value) error
	Publish(ctx context.Context, settings, payload jsondoc.Value) (jsondoc.Value, error)
}

func builtin(action extension.Action, data jsondoc.Value) (string, error) {
	rows := data.Items()
	switch strings.ReplaceAll(slug.Of(action.Builtin), "-", "") {
	case "copycolumn":
		return copyColumn(action, rows)
	case "exportcsv":
		return exportCSV(rows)
	case "copyjson":
		return jsondoc.NewArray(rows...).String(), nil
	}
	return "", fault.Invalid("builtin", "the action %q names the unknown builtin %q", action.ID, action.Builtin).
		Hint("Use copy-column, export-csv or copy-json; or in a release, github-release or homebrew-tap.")
}

// columnsOf lists the keys of the rows, in the order in which they first appear.
func columnsOf(rows []jsondoc.Value) ([]string, error) {
	var columns []string
	seen := map[string]bool{}
	for i, row := range rows {
		if row.Kind() != jsondoc.Object {
			return nil, fault.Invalid("data", "row %d must be an object, not %s", i+1, row.Kind())
		}
		for _, key := range row.Keys() {
			if !seen[key] {
				seen[key], columns = true, append(columns, key)
			}
		}
	}
	return columns, nil
}

func copyColumn(action extension.Action, rows []jsondoc.Value) (string, error) {
	columns, err := columnsOf(rows)
	switch {
	case err != nil:
		return "", err
	case action.Column == "":
		return "", lacks(action, "column")
	case len(rows) > 0 && !slices.Contains(columns, action.Column):
		return "", fault.Invalid("data", "no row has the column %q", action.Column).Hint("The columns are: %s.", strings.Join(columns, ", "))
	}
	var lines []string
	for _, row := range rows {
		if value := row.Get(action.Column); !value.IsNull() {
			lines = append(lines, execution.TextOf(value))
		}
	}
	return strings.Join(lines, "\n"), nil
}

func exportCSV(rows []jsondoc.Value) (string, error) {
	columns, err := columnsOf(rows)
	if err != nil || len(columns) == 0 {
		return "", err
	}
	records := [][]string{cells(jsondoc.NewStrings(columns).Items())}
	for _, row := range rows {
		values := make([]jsondoc.Value, len(columns))
		for i, column := range columns {
			values[i] = row.Get(column)
		}
		records = append(records, cells(values))
	}
	var text strings.Builder
	err = csv.NewWriter(&text).WriteAll(records)
	return text.String(), err
}

// cells puts an apostrophe before text that a spreadsheet would take for a formula.
func cells(values []jsondoc.Value) []string {
	texts := make([]string, len(values))
	for i, value := range values {
		switch {
		case value.IsNull():
		case value.Kind() == jsondoc.String && strings.IndexAny(value.Text(), "=+-@\t\r") == 0:
			texts[i] = "'" + value.Text()
		default:
			texts[i] = execution.TextOf(value)
		}
	}
	return texts
}
