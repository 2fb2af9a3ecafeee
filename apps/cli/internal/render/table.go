package render

import (
	"cmp"
	"strings"

	"github.com/clipperhouse/displaywidth"
)

const columnGap = 2

// Row is one line of a table.
type Row []Text

// Cells makes a row of plain text.
func Cells(contents ...string) Row {
	row := make(Row, len(contents))
	for i, content := range contents {
		row[i] = Plain(content)
	}
	return row
}

// Field is a named value.
type Field struct {
	Name  string
	Value Text
}

// Table writes rows in aligned columns, under upper-case headers. On a page
// with a width, the widest columns wrap.
func (p *Page) Table(headers []string, rows []Row) {
	top := make(Row, len(headers))
	for i, header := range headers {
		top[i] = Strong(strings.ToUpper(header))
	}
	rows = append([]Row{top}, rows...)
	if p.width > 0 {
		rows = fit(rows, p.width-len(p.margin))
	}
	p.columns(rows)
}

// Fields writes names and values in two columns, leaving out empty values.
func (p *Page) Fields(fields ...Field) {
	var rows []Row
	for _, field := range fields {
		if field.Value.content != "" {
			rows = append(rows, Row{Dim(field.Name), field.Value})
		}
	}
	p.columns(rows)
}

func columnWidths(rows []Row) []int {
	var widths []int
	for _, row := range rows {
		for i, cell := range row {
			if i == len(widths) {
				widths = append(widths, 0)
			}
			widths[i] = max(widths[i], displaywidth.String(cell.content))
		}
	}
	return widths
}

func (p *Page) columns(rows []Row) {
	widths := columnWidths(rows)
	for _, row := range rows {
		pieces := make([]Text, 0, 2*len(row))
		for i, cell := range row {
			padding := widths[i] - displaywidth.String(cell.content) + columnGap
			pieces = append(pieces, cell, Text{content: strings.Repeat(" ", padding)})
		}
		p.Line(pieces...)
	}
}

// OrDash fills a cell that would be empty.
func OrDash[S ~string](content S) string { return cmp.Or(string(content), "-") }
