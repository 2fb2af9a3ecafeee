package render

import (
	"slices"
	"strings"

	"github.com/clipperhouse/displaywidth"
)

// narrowestColumn is the least that a column is wrapped to and can still be read.
const narrowestColumn = 6

// fit wraps the widest columns until the rows are no wider than room. Nothing is
// cut off, since a cell may hold an error or a path. Rows that cannot fit stay as they are.
func fit(rows []Row, room int) []Row {
	widths := columnWidths(rows)
	if len(widths) == 0 {
		return rows
	}
	for limit := min(slices.Max(widths), room); limit >= narrowestColumn; limit-- {
		total := columnGap * (len(widths) - 1)
		for _, width := range widths {
			total += min(width, limit)
		}
		if total <= room {
			return wrapRows(rows, limit)
		}
	}
	return rows
}

func wrapRows(rows []Row, limit int) (wrapped []Row) {
	for _, row := range rows {
		lines := []Row{make(Row, len(row))}
		for column, cell := range row {
			for i, part := range wrap(cell.content, limit) {
				if i == len(lines) {
					lines = append(lines, make(Row, len(row)))
				}
				lines[i][column] = Text{part, cell.style}
			}
		}
		wrapped = append(wrapped, lines...)
	}
	return wrapped
}

// wrap breaks text after a space or a slash where it can, and never within a character.
func wrap(text string, limit int) (parts []string) {
	for {
		head := displaywidth.TruncateString(text, limit, "")
		if head == text || head == "" {
			return append(parts, text)
		}
		if end := strings.LastIndexAny(head, " /"); end > 0 && text[len(head)] != ' ' {
			head = head[:end+1]
		}
		parts = append(parts, strings.TrimRight(head, " "))
		if text = strings.TrimLeft(text[len(head):], " "); text == "" {
			return parts
		}
	}
}
