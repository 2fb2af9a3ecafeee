// Package mysql speaks to MySQL and MariaDB through go-sql-driver/mysql.
package mysql

import (
	"context"
	"database/sql"
	"errors"
	"fmt"

	driver "github.com/go-sql-driver/mysql"

	"homeboy/ports"
)

// Client implements ports.SQLClient, with a session for each statement.
type Client struct{}

// Query implements ports.SQLClient.
func (Client) Query(ctx context.Context, login ports.SQLLogin, statement string, out ports.RowWriter) error {
	opened, err := open(ctx, login)
	if err != nil {
		return err
	}
	defer opened.close()
	// The session's mode also holds for a statement that commits by itself.
	for _, guard := range []string{"SET SESSION TRANSACTION READ ONLY", "START TRANSACTION READ ONLY"} {
		if _, err := opened.conn.ExecContext(ctx, guard); err != nil {
			return fmt.Errorf("%w: %w", ports.ErrNoSession, translate(err))
		}
	}
	rows, err := opened.conn.QueryContext(ctx, statement)
	if err != nil {
		return translate(err)
	}
	err = opened.copyRows(rows, out)
	if err != nil {
		// Closing rows would otherwise read all that are left.
		_ = opened.wire.Close()
	}
	_ = rows.Close()
	if opened.wire.overran.Load() {
		return ports.ErrRowTooLarge
	}
	return translate(err)
}

// Exec implements ports.SQLClient.
func (Client) Exec(ctx context.Context, login ports.SQLLogin, statement string) (int64, error) {
	opened, err := open(ctx, login)
	if err != nil {
		return 0, err
	}
	defer opened.close()
	result, err := opened.conn.ExecContext(ctx, statement)
	if err != nil {
		return 0, translate(err)
	}
	return result.RowsAffected()
}

func (s *session) copyRows(rows *sql.Rows, out ports.RowWriter) error {
	columns, err := rows.ColumnTypes()
	if err != nil {
		return err
	}
	names, readers, targets := make([]string, len(columns)), make([]cellReader, len(columns)), make([]any, len(columns))
	for at, column := range columns {
		names[at], readers[at].columnType, targets[at] = column.Name(), column.DatabaseTypeName(), &readers[at]
	}
	if err := out.Columns(names); err != nil {
		return err
	}
	for rows.Next() {
		s.wire.sinceRow.Store(0)
		if err := rows.Scan(targets...); err != nil {
			return err
		}
		cells := make([]ports.Cell, len(readers))
		for at, reader := range readers {
			cells[at] = reader.cell
		}
		if err := out.Row(cells); err != nil {
			return err
		}
	}
	return rows.Err()
}

func translate(err error) error {
	if refusal, is := errors.AsType[*driver.MySQLError](err); is {
		state := "HY000"
		if refusal.SQLState[0] != 0 {
			state = string(refusal.SQLState[:])
		}
		return &ports.SQLError{Number: int(refusal.Number), State: state, Message: refusal.Message}
	}
	return err
}
