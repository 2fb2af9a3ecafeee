package dumptext_test

import (
	"errors"
	"io"
	"reflect"
	"strings"
	"testing"
	"testing/iotest"

	"homeboy/domain/database/dumptext"
)

const sample = `/*M!999999\- enable the sandbox mode */ 
-- MariaDB dump 10.19  Distrib 10.11.19-MariaDB
-- Host: localhost    Database: shop
/*!40101 SET @OLD_CHARACTER_SET_CLIENT=@@CHARACTER_SET_CLIENT */;
/*!40101 SET NAMES utf8mb4 */;
/*!40103 SET TIME_ZONE='+00:00' */;
SET @@GLOBAL.GTID_PURGED=/*!80000 '+'*/ 'a:1-5';
CREATE DATABASE /*!32312 IF NOT EXISTS*/ ~shop~ /*!40100 DEFAULT CHARACTER SET utf8mb4 */;
USE ~shop~;
ALTER DATABASE ~shop~ CHARACTER SET latin1 COLLATE latin1_swedish_ci ;
/*!50717 SELECT COUNT(*) INTO @rocksdb_has_p_s_session_variables FROM INFORMATION_SCHEMA.TABLES */;
/*!50717 PREPARE s FROM @rocksdb_get_is_supported */; /*!50717 EXECUTE s */; /*!50717 DEALLOCATE PREPARE s */;
DROP TABLE IF EXISTS ~other~;
CREATE TABLE ~other~ (~a~ text);
INSERT INTO ~other~ VALUES ('x;');
DROP TABLE IF EXISTS ~wp_a~;
CREATE TABLE ~wp_a~ (
  ~id~ int, ~t~ text COMMENT 'REFERENCES ~wp_b~',
  CONSTRAINT ~wp_a_ibfk_1~ FOREIGN KEY (~id~) REFERENCES ~wp_b~ (~id~),
  CONSTRAINT ~own~ FOREIGN KEY (~id~) REFERENCES ~wp_b~ (~id~) ON DELETE CASCADE
) ENGINE=InnoDB;
LOCK TABLES ~wp_a~ WRITE;
/*!40000 ALTER TABLE ~wp_a~ DISABLE KEYS */;
INSERT INTO ~wp_a~ VALUES
(-1,'it''s ~wp_a~;\nUSE x; \\'),
(2,'\'http://old.test');
UNLOCK TABLES;
/*!50003 SET sql_mode = 'STRICT_TRANS_TABLES,NO_AUTO_CREATE_USER' */ ;
DELIMITER ;;
/*!50003 CREATE*/ /*!50017 DEFINER=~root~@~localhost~*/ /*!50003 TRIGGER wp_t AFTER INSERT ON wp_a FOR EACH ROW BEGIN INSERT INTO shop.wp_b VALUES (NEW.id); END */;;
DELIMITER ;
CREATE TABLE ~wp_b~ (~id~ int);
/*!50001 CREATE VIEW ~wp_v~ AS SELECT 1 AS ~id~ */;
/*!50001 CREATE ALGORITHM=UNDEFINED */
/*!50013 DEFINER=~root~@~localhost~ SQL SECURITY DEFINER */
/*!50001 VIEW ~wp_v~ AS select ~wp_w~.~id~ from ~wp_w~ */;
CREATE VIEW wp_w AS select id from wp_b;
CREATE VIEW wp_x AS select id from elsewhere.wp_b;
/*!40101 SET CHARACTER_SET_CLIENT=@OLD_CHARACTER_SET_CLIENT */;
-- Dump completed on 2026-01-01
`

const opening = "SET NAMES utf8mb4;\nSET sql_mode='NO_AUTO_VALUE_ON_ZERO', foreign_key_checks=0;\n"

func ticks(text string) string { return strings.ReplaceAll(text, "~", "`") }

func staged(tb testing.TB) dumptext.Options {
	tb.Helper()
	return dumptext.Options{Move: move(tb, "http://old.test", "https://new.example"), Table: func(name string) (string, error) {
		if rest, ok := strings.CutPrefix(name, "wp_"); ok {
			return "tmp_" + rest, nil
		}
		return "", nil
	}}
}

func TestRewrite(t *testing.T) {
	want := opening + ticks(`/*!40101 SET NAMES utf8mb4 */;
SET time_zone='+00:00';
DROP TABLE IF EXISTS ~tmp_a~;
CREATE TABLE ~tmp_a~ (
  ~id~ int, ~t~ text COMMENT 'REFERENCES ~wp_b~',
  CONSTRAINT ~tmp_a_ibfk_1~ FOREIGN KEY (~id~) REFERENCES ~tmp_b~ (~id~),
  CONSTRAINT ~tmp_a_ibfk_1001~ FOREIGN KEY (~id~) REFERENCES ~tmp_b~ (~id~) ON DELETE CASCADE
) ENGINE=InnoDB;
/*!40000 ALTER TABLE ~tmp_a~ DISABLE KEYS */;
INSERT INTO ~tmp_a~ VALUES
(-1,'it''s ~wp_a~;\nUSE x; \\'),
(2,'\'https://new.example');
CREATE TABLE ~tmp_b~ (~id~ int);
COMMIT;
`)
	script := func(kind, name, sql string) dumptext.Script {
		return dumptext.Script{Kind: kind, Name: name, SQL: ticks(sql)}
	}
	const names, end = "SET NAMES utf8mb4;\n", ";;\nDELIMITER ;\n"
	summary := dumptext.Summary{
		Tables:  []dumptext.Table{{Name: "wp_a", LoadedAs: "tmp_a", Final: "new_a", Rows: 2, Replaced: 1}, {Name: "wp_b", LoadedAs: "tmp_b", Final: "new_b"}},
		LeftOut: []string{"other"}, Marked: true,
		Warnings: []string{"The view wp_x (line 38) is left out, since it uses the database elsewhere."},
		Later: []dumptext.Script{
			script("constraint", "own", opening+"ALTER TABLE ~new_a~ DROP FOREIGN KEY ~new_a_ibfk_1001~, "+
				"ADD CONSTRAINT ~own~ FOREIGN KEY (~id~) REFERENCES ~new_b~ (~id~) ON DELETE CASCADE;\n"),
			script("trigger", "new_t", names+"SET sql_mode='STRICT_TRANS_TABLES';\nDROP TRIGGER IF EXISTS ~new_t~;\nDELIMITER ;;\n"+
				"CREATE TRIGGER ~new_t~ AFTER INSERT ON ~new_a~ FOR EACH ROW BEGIN INSERT INTO ~new_b~ VALUES (NEW.id); END"+end),
			script("view", "new_w", names+"DELIMITER ;;\nCREATE OR REPLACE VIEW ~new_w~ AS select id from ~new_b~"+end),
			script("view", "new_v", names+"DELIMITER ;;\nCREATE OR REPLACE ALGORITHM=UNDEFINED SQL SECURITY DEFINER "+
				"VIEW ~new_v~ AS select ~new_w~.~id~ from ~new_w~"+end),
		},
	}
	for name, src := range map[string]io.Reader{
		"plain":        strings.NewReader(ticks(sample)),
		"byte by byte": iotest.OneByteReader(strings.NewReader(ticks(sample))),
		"BOM and CRLF": strings.NewReader("\uFEFF" + strings.ReplaceAll(ticks(sample), "\n", "\r\n")),
	} {
		var out strings.Builder
		got, err := dumptext.Rewrite(&out, src, staged(t))
		if text := strings.ReplaceAll(out.String(), "\r", ""); err != nil || text != want {
			t.Errorf("%s: %v\n%s", name, err, text)
		}
		if !reflect.DeepEqual(got, summary) {
			t.Errorf("%s:\n got %+v\nwant %+v", name, got, summary)
		}
	}
}

func TestPHPMyAdmin(t *testing.T) {
	var out strings.Builder
	summary, err := dumptext.Rewrite(&out, strings.NewReader(ticks(`-- phpMyAdmin SQL Dump
START TRANSACTION;
CREATE TABLE ~wp_a~ (~guid~ text, ~b~ text);
INSERT INTO ~wp_a~ (~b~, ~guid~) VALUES
('it''s s:10:"//old.test";', '//old.test');
CREATE TABLE ~wp_v~ (~b~ text);
DROP TABLE IF EXISTS ~wp_v~;
CREATE ALGORITHM=UNDEFINED DEFINER=~a~@~%~ SQL SECURITY DEFINER VIEW ~wp_v~  AS SELECT ~b~ FROM ~wp_a~ ;
ALTER TABLE ~wp_a~ ADD CONSTRAINT ~wp_a_ibfk_1~ FOREIGN KEY (~b~) REFERENCES ~wp_gone~ (~b~);
COMMIT;`)), staged(t))
	if err != nil || !summary.Marked || len(summary.Tables) != 1 || len(summary.Later) != 1 || len(summary.Warnings) != 1 {
		t.Fatalf("%+v, %v", summary, err)
	}
	for _, want := range []string{`('it\'s s:13:\"//new.example\";', '//old.test');`, "ALTER TABLE `tmp_a` ADD CONSTRAINT `tmp_a_ibfk_1`"} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("%s is not in\n%s", want, &out)
		}
	}
}

func TestEveryCutIsNoticed(t *testing.T) {
	dump, options := ticks(sample), staged(t)
	for end := strings.Index(dump, "10.19"); end < strings.Index(dump, " on 2026"); end++ {
		if _, err := dumptext.Rewrite(io.Discard, strings.NewReader(dump[:end]), options); !errors.Is(err, dumptext.ErrCut) {
			t.Errorf("cut after %q: %v", dump[end-20:end], err)
		}
	}
}

func TestEndings(t *testing.T) {
	const table = "CREATE TABLE wp_a (a int);\n"
	for dump, want := range map[string]string{
		table: "unmarked",
		"SET SQL_MODE = \"NO_AUTO_VALUE_ON_ZERO\";\nSTART TRANSACTION;\n" + table + "COMMIT;": "marked",
		"START TRANSACTION;\n" + table:                                            "cut",
		"SET @OLD_SQL_MODE=@@SQL_MODE;\n" + table:                                 "cut",
		"SET @OLD_SQL_MODE=@@SQL_MODE;\n" + table + "SET SQL_MODE=@OLD_SQL_MODE;": "marked",
		"-- MySQL dump 10.13\n-- Dump completed\n":                                "marked",
		"-- MySQL dump 10.13\n-- Dump completed\n" + table:                        "cut",
	} {
		summary, err := dumptext.Rewrite(io.Discard, strings.NewReader(dump), dumptext.Options{})
		if errors.Is(err, dumptext.ErrCut) != (want == "cut") || (err == nil) == (want == "cut") || summary.Marked != (want == "marked") {
			t.Errorf("%q: marked %v, %v; want %s", dump, summary.Marked, err, want)
		}
	}
}

func TestRefusedWithItsLine(t *testing.T) {
	for _, statement := range []string{
		"DROP DATABASE shop;", "GRANT ALL ON *.* TO x IDENTIFIED BY 'secret';", "CREATE USER x IDENTIFIED BY 'secret';",
		`\! ls`, "system ls", "source more.sql", "connect other", "USE other;", "DELIMITER x",
		"DELETE FROM wp_a;", "TRUNCATE wp_a;", "RENAME TABLE wp_a TO b;", "ALTER TABLE wp_a RENAME TO b;",
		"SET GLOBAL general_log=1;", "SET @a=(SELECT 1);", "SET PASSWORD='secret';", "SET NAMES gbk;",
		"DROP TABLE other.wp_a;", "INSERT INTO other.wp_a VALUES (1);", "INSERT INTO wp_missing VALUES (1);",
		"INSERT INTO wp_a SELECT * FROM b;", "INSERT INTO wp_a VALUES ((SELECT 1));", "INSERT INTO wp_a VALUES (LOAD_FILE('x'));",
		"INSERT INTO wp_a VALUES (1) ON DUPLICATE KEY UPDATE a=1;", `INSERT INTO wp_a VALUES (1 \! ls);`,
		"CREATE TABLE wp_b LIKE c;", "CREATE TABLE wp_b (a int) SELECT * FROM c;", "CREATE TABLE wp_b (a int) ENGINE=FEDERATED;",
		"CREATE TABLE wp_b (a int) DATA DIRECTORY='/tmp';", "CREATE TABLE wp_b (a int REFERENCES other.c (a));",
		"CREATE PROCEDURE p() SELECT 1;", "CREATE EVENT e ON SCHEDULE EVERY 1 DAY DO DROP TABLE wp_a;",
		"/*!99999 ALTER TABLE wp_a */ DELETE FROM b;", "ALTER TABLE /*!99999 wp_a */ b ADD c int;",
	} {
		var out strings.Builder
		_, err := dumptext.Rewrite(&out, strings.NewReader("CREATE TABLE wp_a (a int);\n\n"+statement+"\n"), staged(t))
		if err == nil || !strings.HasPrefix(err.Error(), "line 3: ") || strings.Contains(err.Error(), "secret") || errors.Is(err, dumptext.ErrCut) {
			t.Errorf("%s: %v", statement, err)
		}
	}
}

func TestNoDump(t *testing.T) {
	for file, want := range map[string]string{
		"": "empty", "-- nothing\n": "no tables", "\x1f\x8b\x08\x00": "compressed", "\xff\xfe-\x00-\x00": "UTF-16",
		"-\x00-\x00": "UTF-16", "<html>\n<body>": `line 1: "<html>"`, "\x00\x00\x00\x00": "binary",
	} {
		if _, err := dumptext.Rewrite(io.Discard, strings.NewReader(file), dumptext.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v, want %s", file, err, want)
		}
	}
}

func TestOthersErrorsComeThrough(t *testing.T) {
	failure := errors.New("failure")
	reader, closed := io.Pipe()
	reader.CloseWithError(failure)
	dump := ticks(sample)
	_, read := dumptext.Rewrite(io.Discard, io.MultiReader(strings.NewReader(dump[:700]), iotest.ErrReader(failure)), dumptext.Options{})
	_, write := dumptext.Rewrite(closed, strings.NewReader(dump), dumptext.Options{})
	_, table := dumptext.Rewrite(io.Discard, strings.NewReader(dump), dumptext.Options{Table: func(string) (string, error) { return "", failure }})
	for _, err := range []error{read, write, table} {
		if !errors.Is(err, failure) {
			t.Errorf("got %v", err)
		}
	}
}

func TestValuesLongerThanTheWindow(t *testing.T) {
	for pad := range 5 {
		dump := "CREATE TABLE `tmp_a` (a text, b blob);\nINSERT INTO `tmp_a` VALUES ('%s http://old.test','%s');\n"
		dump = strings.ReplaceAll(dump, "%s", strings.Repeat("x", pad)+strings.Repeat(`\\\'a`, 150_000))
		var out strings.Builder
		_, err := dumptext.Rewrite(&out, strings.NewReader(strings.ReplaceAll(dump, "tmp_", "wp_")), staged(t))
		if want := opening + strings.Replace(dump, "http://old.test", "https://new.example", 1) + "COMMIT;\n"; err != nil || out.String() != want {
			t.Errorf("pad %d: %v, %d bytes for %d", pad, err, out.Len(), len(want))
		}
	}
}

func FuzzRewrite(f *testing.F) {
	f.Add(ticks(sample))
	f.Add(`CREATE TABLE wp_a (a text); INSERT INTO wp_a (a) VALUES ('a:1:{i:0;s:15:"http://old.test";}'),("[\"s:15:\\\"http://old.test\\\";\"]");`)
	f.Add(`CREATE TABLE wp_a (a text); INSERT INTO wp_a VALUES ('s%3A15%3A%22http%3A%2F%2Fold.test%22%3B C:1:"A":10:{//old.test}');`)
	options := staged(f)
	f.Fuzz(func(t *testing.T, dump string) {
		var whole, pieces strings.Builder
		_, err := dumptext.Rewrite(&whole, strings.NewReader(dump), options)
		_, again := dumptext.Rewrite(&pieces, iotest.OneByteReader(strings.NewReader(dump)), options)
		if (err == nil) != (again == nil) || err == nil && whole.String() != pieces.String() {
			t.Fatalf("the size of reads matters: %v, %v", err, again)
		}
	})
}
