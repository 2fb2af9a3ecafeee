package sqltext_test

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

	"homeboy/domain/sqltext"
)

// In these statements, each space stands where any gap may.
func reads() []string {
	return []string{
		"SELECT 1", "SELECT 1 ;", "SHOW CREATE TABLE t", "DESC t", "DESCRIBE t", "EXPLAIN ANALYZE SELECT 1",
		"WITH a AS ( SELECT 1 ) SELECT * FROM a", "SELECT REPLACE ( a , 'b' , 'c' ) , INSERT ( a , 1 , 1 , 'x' ) FROM t",
		"SELECT `delete` , t.update , `t`.into , @into , deleted_at , into_x FROM t", "SELECT * FROM t FOR UPDATE",
		"SELECT /*!40001SQL_NO_CACHE*/ 1", "SELECT /*+BKA(t)*/ 1", `SELECT 'it\'s;fine' , "a;b"`, `SELECT 'a\\' , 1--1`,
	}
}

func writes() []string {
	return []string{
		"", ";", "; SELECT 1", "DELETE FROM t", "SET @a = 1", "CALL p()", "SELECTED", "ANALYZE DELETE FROM t",
		"SELECT 1 ; DROP TABLE t", "SELECT 1 ; SELECT 2", "SELECT 1--1; TRUNCATE t",
		"SELECT 1 INTO OUTFILE 'f'", "SELECT 1 INTO @a", "SELECT 1e0INTO @a", "SELECT 1.INTO @a", "SELECT 1.e1INTO @a", "SELECT .5INTO @a",
		"WITH a AS ( SELECT 1 ) DELETE FROM t", "WITH a AS ( SELECT 1 ) UPDATE ( t ) SET b = 1", "WITH a AS ( DELETE FROM t ) SELECT 1",
		"EXPLAIN ANALYZE UPDATE t SET a = 1", "EXPLAIN ANALYZE INSERT t VALUES ( 1 )", "DESC REPLACE t SET a = 1",
		"SELECT 1 /*!INTO@a*/", "SELECT 1 /*!50000INTO@a*/", "SELECT 1 /*M!100000INTO@a*/", "/*!99999SELECT*/ TRUNCATE t",
		"/*!TRUNCATE*/ SELECT 1", "SELECT 1 /*!;TRUNCATE`t`*/", "SELECT 1 /*!99999'*/ INTO @a /*'*/", "SELECT 1 /*+;TRUNCATE`t`;*/",
		"WITH a AS ( SELECT 1 ) /*!99999FOR*/ UPDATE t SET b = 1",
		`SELECT 'a\';TRUNCATE/**/t;#'`, `SELECT "a\";TRUNCATE/**/t;#"`, "SELECT `a\\` ; TRUNCATE t",
		`SELECT 1 \g TRUNCATE t`, `SELECT 1 \! true`, "SELECT 1 --\x01;TRUNCATE t", "SELECT '\x00'",
		"SELECT 1 --\xa0'\n;TRUNCATE/**/t#'", "SELECT 1 --\xff'\n;TRUNCATE/**/t#'", "SELECT 1 AS `\xbf``;TRUNCATE/**/t#`",
	}
}

func alarming() *rapid.Generator[string] {
	pieces := []string{"'", `"`, "`", ";", `\`, "#", "-- ", "/* ", " ", "é", " DROP TABLE t", " INTO ", "SELECT "}
	return rapid.Map(rapid.SliceOfN(rapid.SampledFrom(pieces), 0, 6), func(drawn []string) string { return strings.Join(drawn, "") })
}

// disguise changes a statement's letter case, and fills its gaps with spaces and comments.
func disguise(t *rapid.T, statement string) string {
	var text strings.Builder
	for part := range strings.SplitSeq(statement+" ", " ") {
		note := strings.ReplaceAll(alarming().Draw(t, "note"), `\`, "")
		text.WriteString(rapid.SampledFrom([]string{" ", "\t", "\r\n", "/* " + note + " */", "#" + note + "\n", " -- " + note + "\n"}).Draw(t, "gap"))
		if !strings.Contains(part, "/*M") && rapid.Bool().Draw(t, "lower") {
			part = strings.ToLower(part)
		}
		text.WriteString(part)
	}
	return text.String()
}

func TestReadsPassHoweverTheyAreWritten(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for _, text := range reads() {
			// An escaped quote has two readings, and in one of them the comments would be code.
			if !strings.Contains(text, `\'s`) {
				text = disguise(t, text)
			}
			if err := sqltext.CheckReadOnly(text); err != nil {
				t.Fatalf("%q: %v", text, err)
			}
		}
	})
}

func TestWritesAreRefusedHoweverTheyAreWritten(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for _, statement := range writes() {
			for _, text := range []string{statement, disguise(t, statement)} {
				if sqltext.CheckReadOnly(text) == nil {
					t.Fatalf("%q passed", text)
				}
			}
		}
	})
}

func TestQuotedTextIsDataAndHidesNothingAfterIt(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := alarming().Draw(t, "text")
		query := "SELECT " + sqltext.Literal(text) + " AS " + sqltext.Backticked(strings.ReplaceAll(text, `\`, ""))
		if err := sqltext.CheckReadOnly(query); err != nil {
			t.Fatalf("%q: %v", query, err)
		}
		for _, ending := range []string{" INTO @a", "; TRUNCATE t", " '", " /* open"} {
			if sqltext.CheckReadOnly(query+ending) == nil {
				t.Fatalf("%q passed", query+ending)
			}
		}
	})
}

func TestNamesAndTextBeyondASCIIPass(t *testing.T) {
	for _, text := range []string{"SELECT `名`, `café` FROM `表` WHERE a = '名\\n';", "SELECT 1 -- é"} {
		if err := sqltext.CheckReadOnly(text); err != nil {
			t.Errorf("%q: %v", text, err)
		}
	}
}
