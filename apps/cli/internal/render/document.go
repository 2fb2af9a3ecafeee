package render

import (
	"slices"
	"strings"

	"github.com/tidwall/gjson"
)

const (
	// A list of objects with more keys than this reads better as one block each.
	maxColumns = 7
	// Longer lists of values get a line for each.
	maxInlineList = 72
)

// Document writes any JSON document: objects as fields, and lists of flat
// objects as tables. Unset values and the given top-level keys are left out.
func (p *Page) Document(document []byte, omit ...string) {
	value := gjson.ParseBytes(document)
	if !value.IsObject() {
		p.value(value)
		return
	}
	p.object(slices.DeleteFunc(membersOf(value), func(m member) bool { return slices.Contains(omit, m.name) }))
}

type member struct {
	name  string
	value gjson.Result
}

func membersOf(object gjson.Result) []member {
	var members []member
	object.ForEach(func(name, value gjson.Result) bool {
		if value.Type != gjson.Null {
			members = append(members, member{name.String(), value})
		}
		return true
	})
	return members
}

func (p *Page) value(value gjson.Result) {
	switch {
	case value.IsObject():
		p.object(membersOf(value))
	case value.IsArray():
		p.list(value.Array())
	default:
		p.Block(value.String())
	}
}

func (p *Page) object(members []member) {
	var (
		fields []Field
		nested []member
	)
	for _, m := range members {
		if line, fits := oneLine(m.value); fits {
			fields = append(fields, Field{m.name, line})
		} else {
			nested = append(nested, m)
		}
	}
	p.Fields(fields...)
	for _, m := range nested {
		p.Line(Strong(m.name))
		p.Indent(func() { p.value(m.value) })
	}
}

func (p *Page) list(items []gjson.Result) {
	if headers, rows, flat := tabulate(items); flat {
		p.Table(headers, rows)
		return
	}
	for i, item := range items {
		if i > 0 && item.Type == gjson.JSON {
			p.Line()
		}
		p.value(item)
	}
}

func tabulate(items []gjson.Result) (headers []string, rows []Row, flat bool) {
	for _, item := range items {
		if !item.IsObject() {
			return nil, nil, false
		}
		row := make(Row, maxColumns)
		for _, m := range membersOf(item) {
			if !slices.Contains(headers, m.name) {
				headers = append(headers, m.name)
			}
			cell, fits := oneLine(m.value)
			if !fits || len(headers) > maxColumns {
				return nil, nil, false
			}
			row[slices.Index(headers, m.name)] = cell
		}
		rows = append(rows, row)
	}
	return headers, rows, len(headers) > 0
}

func oneLine(value gjson.Result) (line Text, fits bool) {
	switch {
	case value.IsObject():
		return Dim("none"), len(membersOf(value)) == 0
	case value.IsArray():
		return inlineList(value.Array())
	}
	content := strings.TrimRight(value.String(), "\r\n")
	return Plain(content), !strings.Contains(content, "\n")
}

func inlineList(items []gjson.Result) (line Text, fits bool) {
	if len(items) == 0 {
		return Dim("none"), true
	}
	words := make([]string, len(items))
	for i, item := range items {
		if item.Type == gjson.JSON {
			return Text{}, false
		}
		words[i] = item.String()
	}
	joined := strings.Join(words, ", ")
	return Plain(joined), len(joined) <= maxInlineList
}
