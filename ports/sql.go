package ports

import (
	"context"
	"errors"
	"fmt"
)

// SQLClient speaks to MySQL and MariaDB. It never sends a server a local file.
type SQLClient interface {
	// Query runs one statement in a read-only transaction, and hands over rows as
	// they come. An error from rows ends it at once, and is returned.
	Query(ctx context.Context, login SQLLogin, statement string, rows RowWriter) error
	// Exec runs one statement that writes, once, and counts the rows that it changed.
	Exec(ctx context.Context, login SQLLogin, statement string) (int64, error)
}

// SQLLogin says how to reach a database.
type SQLLogin struct {
	// Through is where Host is seen from.
	Through        Network
	Host           string
	Port           int
	Database, User string
	Password       Secret
}

// RowWriter takes the answer to a query: its columns, then each row.
type RowWriter interface {
	Columns(names []string) error
	// Row may keep cells.
	Row(cells []Cell) error
}

// Cell is one value of a row.
type Cell struct {
	Kind CellKind
	// Text holds a number's digits, or the bytes of anything else.
	Text string
}

// CellKind says how to read a cell's text.
type CellKind int

// The kinds of cell. Dates and DECIMAL values are text.
const (
	CellNull CellKind = iota
	CellText
	CellBinary
	CellInteger
	CellFloat
)

// MaxRowSize is the most that an SQLClient reads for one row.
const MaxRowSize = 64 << 20

// The errors of an SQLClient, besides a *SQLError.
var (
	// ErrNoSession means that the statement was never sent.
	ErrNoSession   = errors.New("cannot open a database session")
	ErrRowTooLarge = errors.New("a row is too large")
)

// SQLError is a server's refusal.
type SQLError struct {
	Number         int
	State, Message string
}

func (e *SQLError) Error() string {
	return fmt.Sprintf("ERROR %d (%s): %s", e.Number, e.State, e.Message)
}
