package database

import (
	"bufio"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"homeboy/domain/capture"
	"homeboy/ports"
)

// MaxRows is how many rows an Outcome holds.
const MaxRows = 10_000

// maxExactInteger is the last that survives readers which keep JSON numbers as doubles.
const maxExactInteger = 1<<53 - 1

// cellOverhead is charged for each cell, so that wide rows of NULL count too.
const cellOverhead = 16

// Value is a cell that JSON carries without loss.
type Value ports.Cell

// MarshalJSON gives null, a number, a string, or {"base64": ...} for bytes that are not text.
func (v Value) MarshalJSON() ([]byte, error) {
	switch {
	case v.Kind == ports.CellNull:
		return []byte("null"), nil
	case v.Kind == ports.CellFloat, v.Kind == ports.CellInteger && isExact(v.Text):
		return []byte(v.Text), nil
	case v.isBytes():
		return json.Marshal(map[string]string{"base64": base64.StdEncoding.EncodeToString([]byte(v.Text))})
	}
	return json.Marshal(v.Text)
}

// String shows the value to people.
func (v Value) String() string {
	switch {
	case v.Kind == ports.CellNull:
		return "NULL"
	case v.isBytes():
		return fmt.Sprintf("0x%X", v.Text)
	}
	return v.Text
}

// isBytes lets a binary column that holds text show as text, as SHOW and DESCRIBE need.
func (v Value) isBytes() bool {
	isControl := func(r rune) bool { return r < ' ' && r != '\t' && r != '\n' && r != '\r' }
	return !utf8.ValidString(v.Text) || v.Kind == ports.CellBinary && strings.ContainsFunc(v.Text, isControl)
}

func isExact(digits string) bool {
	number, err := strconv.ParseInt(digits, 10, 64)
	return err == nil && -maxExactInteger <= number && number <= maxExactInteger
}

var errFull = errors.New("the outcome holds no more rows")

// collector keeps rows in an Outcome, up to its limits.
type collector struct {
	outcome *Outcome
	size    int
}

func (c *collector) Columns(names []string) error {
	c.outcome.Columns = names
	return nil
}

func (c *collector) Row(cells []ports.Cell) error {
	row := make([]Value, len(cells))
	for at, cell := range cells {
		row[at] = Value(cell)
		c.size += len(cell.Text) + cellOverhead
	}
	if kept := len(c.outcome.Rows); kept == MaxRows || c.size > capture.Limit {
		c.outcome.cut(fmt.Sprintf("its first %d rows (the limit is %d rows or %d MiB)", kept, MaxRows, capture.Limit>>20))
		return errFull
	}
	c.outcome.Rows = append(c.outcome.Rows, row)
	return nil
}

// tabbed streams rows in the tab-separated form that LOAD DATA reads.
type tabbed struct {
	out     *bufio.Writer
	escapes *strings.Replacer
}

func newTabbed(out io.Writer) tabbed {
	return tabbed{bufio.NewWriterSize(out, 64<<10), strings.NewReplacer(`\`, `\\`, "\t", `\t`, "\n", `\n`, "\r", `\r`, "\x00", `\0`)}
}

func (t tabbed) Columns(names []string) error {
	cells := make([]ports.Cell, len(names))
	for at, name := range names {
		cells[at] = ports.Cell{Kind: ports.CellText, Text: name}
	}
	return t.Row(cells)
}

// Row checks only its last write, since a bufio.Writer keeps its first error.
func (t tabbed) Row(cells []ports.Cell) error {
	for at, cell := range cells {
		if at > 0 {
			_ = t.out.WriteByte('\t')
		}
		if cell.Kind == ports.CellNull {
			_, _ = t.out.WriteString(`\N`)
		} else {
			_, _ = t.escapes.WriteString(t.out, cell.Text)
		}
	}
	return t.out.WriteByte('\n')
}
