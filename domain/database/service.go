// Package database works on a project's database, through an extension's
// templates or by speaking to MySQL or MariaDB itself.
package database

import (
	"context"
	"encoding/json"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"homeboy/domain/catalog"
	"homeboy/domain/execution"
	"homeboy/domain/extension"
	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/domain/remote"
	"homeboy/domain/sqltext"
	"homeboy/ports"
)

// Service holds the use cases. Each checks all that it is given before it connects.
type Service struct {
	Catalog    *catalog.Catalog
	Extensions *extension.Registry
	Contexts   *execution.Builder
	Servers    *remote.Servers
	Client     ports.SQLClient
	Tunnels    ports.Tunnels
	Reporter   ports.Reporter
}

// Request names a database.
type Request struct {
	Project string
	// SubTarget is nil if none was named.
	SubTarget *string
	// Streams.Out, if set, gets the whole answer as it comes, in place of the Outcome.
	Streams execution.Streams
}

// Outcome is what a statement or a template gave.
type Outcome struct {
	ProjectID string           `json:"project_id"`
	BasePath  string           `json:"base_path"`
	Domain    jsondoc.Nullable `json:"domain"`
	CLIPath   jsondoc.Nullable `json:"cli_path"`
	Stdout    string           `json:"stdout"`
	Stderr    string           `json:"stderr"`
	ExitCode  int              `json:"exit_code"`
	Success   bool             `json:"success"`
	Tables    []string         `json:"tables"`
	Table     jsondoc.Nullable `json:"table"`
	SQL       jsondoc.Nullable `json:"sql"`
	// Columns and Rows are nil unless Homeboy spoke to the database itself.
	Columns      []string  `json:"columns,omitzero"`
	Rows         [][]Value `json:"rows,omitzero"`
	RowsAffected *int64    `json:"rows_affected,omitempty"`
	// Truncated marks an answer that was cut, and Notice says where and how to get it all.
	Truncated bool   `json:"truncated,omitempty"`
	Notice    string `json:"notice,omitempty"`
}

// Tables lists the tables.
func (s *Service) Tables(ctx context.Context, request Request) (Outcome, error) {
	outcome, err := s.perform(ctx, request, job{form: tablesForm, native: "SHOW TABLES"})
	outcome.Tables = stringsIn(outcome.Stdout)
	for _, row := range outcome.Rows {
		outcome.Tables = append(outcome.Tables, row[0].Text)
	}
	return outcome, err
}

// stringsIn reads a JSON array of strings, and gives an empty list for anything else.
func stringsIn(output string) []string {
	var items []*string
	texts := []string{}
	if json.Unmarshal([]byte(output), &items) != nil || slices.Contains(items, nil) {
		return texts
	}
	for _, item := range items {
		texts = append(texts, *item)
	}
	return texts
}

// Describe lists a table's columns.
func (s *Service) Describe(ctx context.Context, request Request, table string) (Outcome, error) {
	if err := checkName("table", table); err != nil {
		return Outcome{}, err
	}
	return s.perform(ctx, request, job{form: describeForm, table: table, native: "DESCRIBE " + sqltext.Backticked(table)})
}

// Query runs the read-only statement that words spell. If the project has
// sub-targets, the first word names one, which it need not if one is the default.
func (s *Service) Query(ctx context.Context, request Request, words []string) (Outcome, error) {
	site, err := s.Catalog.Project(ctx, request.Project)
	if err != nil {
		return Outcome{}, err
	}
	if len(site.SubTargets) > 0 && len(words) > 0 {
		if _, err := execution.SubTarget(site, words[0]); err == nil {
			request.SubTarget, words = &words[0], words[1:]
		} else if !slices.ContainsFunc(site.SubTargets, isDefault) {
			return Outcome{}, err
		}
	}
	if len(words) == 0 {
		return Outcome{}, fault.Missing("SQL")
	}
	// "$(cat query.sql)" brings the file's byte order mark along.
	sql := strings.TrimPrefix(strings.Join(words, " "), "\ufeff")
	if err := sqltext.CheckReadOnly(sql); err != nil {
		return Outcome{}, fault.Invalid("sql", "the query is not one read-only statement: %v", err).
			Hint("To change data, use `homeboy db delete-row`, `drop-table` or `connect`.")
	}
	return s.perform(ctx, request, job{form: queryForm, sql: sql, native: sql})
}

// Search says which rows to find.
type Search struct {
	Table, Column, Pattern string
	// Exact compares with =, and not with LIKE.
	Exact bool
	Limit int
}

// Search finds the rows whose column holds a pattern.
func (s *Service) Search(ctx context.Context, request Request, search Search) (Outcome, error) {
	if err := checkNames(search.Table, "column", search.Column); err != nil {
		return Outcome{}, err
	}
	if strings.TrimSpace(search.Pattern) == "" {
		return Outcome{}, fault.Invalid("pattern", "the pattern is blank")
	}
	if search.Limit < 0 {
		return Outcome{}, fault.Invalid("limit", "--limit cannot be negative")
	}
	test := sqltext.Like("%" + search.Pattern + "%")
	if search.Exact {
		test = sqltext.Equal(search.Pattern)
	}
	return s.perform(ctx, request, statementJob(search.Table, reads, func(name spelling) string {
		return fmt.Sprintf("SELECT * FROM %s WHERE %s %s LIMIT %d", name(search.Table), name(search.Column), test, search.Limit)
	}))
}

// DeleteRow deletes the one row whose key column is the integer id.
func (s *Service) DeleteRow(ctx context.Context, request Request, table, key, id string) (Outcome, error) {
	if err := checkNames(table, "key", key); err != nil {
		return Outcome{}, err
	}
	number, isInteger := new(big.Int).SetString(id, 10)
	if !isInteger {
		return Outcome{}, fault.Invalid("row_id", "the row id must be an integer, not %q", id)
	}
	work := job{form: queryForm, effect: deletes, table: table, sql: fmt.Sprintf("DELETE FROM %s WHERE %s = %s LIMIT 1", sqltext.Spelled(table), sqltext.Spelled(key), number)}
	// Against a bare number, MySQL reads the text '1abc' as 1 and 'abc' as 0.
	// Against text alone, it may round a long DECIMAL.
	work.native = fmt.Sprintf("DELETE FROM %[1]s WHERE %[2]s = %[3]s AND %[2]s = %[4]s LIMIT 1",
		sqltext.Backticked(table), sqltext.Backticked(key), sqltext.Literal(id), number)
	return s.perform(ctx, request, work)
}

// DropTable drops a table that nothing protects.
func (s *Service) DropTable(ctx context.Context, request Request, table string) (Outcome, error) {
	if err := checkName("table", table); err != nil {
		return Outcome{}, err
	}
	return s.perform(ctx, request, statementJob(table, drops, func(name spelling) string { return "DROP TABLE " + name(table) }))
}

func checkNames(table, field, column string) error {
	if err := checkName("table", table); err != nil {
		return err
	}
	return checkName(field, column)
}

func checkName(field, name string) error {
	if !sqltext.IsHyphenated(name) {
		return fault.Invalid(field, "the %s must be a name of letters, digits, _, $, dots and single hyphens, not %q", field, name)
	}
	return nil
}
