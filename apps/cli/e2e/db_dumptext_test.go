//go:build unix

package e2e_test

import (
	"bytes"
	"os/exec"
	"strings"
	"testing"

	"homeboy/domain/database/dumptext"
)

// seededValues prints the same values for any address and path, as rows for
// wp_values. Each is wrapped by PHP's own serialize, json_encode or urlencode.
const seededValues = `
enum Size { case Large; }
class Box { function __construct(public $a, protected $b, private $c) {} }
class Legacy implements Serializable {
  function __construct(public $a) {}
  function serialize() { return serialize($this->a); }
  function unserialize($data) { $this->a = unserialize($data); }
}
function pick(...$choices) { return $choices[mt_rand(0, count($choices) - 1)]; }
function text() {
  global $argv;
  for ($text = '', $n = mt_rand(0, 4); $n > 0; $n--) {
    $text .= pick($argv[1], "$argv[1]/é", "$argv[2]/a", 'http://old.test.au', 'me@old.test', '/var/www/site2',
      '🥐', '";', "'", '\\', "\r\n", '}', 'i:1;', '%', "\x1a") . ' ';
  }
  return $text;
}
function value($depth) {
  $inner = fn() => value($depth - 1);
  return match ($depth ? mt_rand(0, 9) : mt_rand(0, 2)) {
    0, 1 => text(),
    2 => pick(null, true, -7, 1.5e30, Size::Large),
    3 => [$inner(), 'key ' . text() => $inner()],
    4 => [$box = new Box($inner(), $inner(), $inner()), $box],
    5 => new Legacy($inner()),
    6 => new ArrayObject([$inner()]),
    7 => serialize($inner()),
    8 => json_encode([text(), serialize($inner())], pick(0, JSON_UNESCAPED_SLASHES, JSON_UNESCAPED_UNICODE, JSON_HEX_QUOT)),
    9 => '?a=' . rawurlencode(pick(text(), serialize($inner()))),
  };
}
mt_srand(1);
for ($id = 1; $id <= 1000; $id++) {
  $value = serialize([value(4)]);
  unserialize($value) or exit(1);
  echo "INSERT INTO wp_values VALUES ($id, 0x", bin2hex($value), ");\n";
}`

const dumpedSchema = `
CREATE TABLE wp_values (id int PRIMARY KEY, value longtext) CHARSET utf8mb4;
CREATE TABLE wp_notes (id int, data blob, doc json, bits bit(8), twice int AS (id * 2), CONSTRAINT positive CHECK (id > 0),
  CONSTRAINT owner FOREIGN KEY (id) REFERENCES wp_values (id), FOREIGN KEY (id) REFERENCES wp_values (id)) CHARSET utf8mb4;
CREATE TABLE wp_log (id int) ENGINE=MyISAM PARTITION BY HASH (id) PARTITIONS 2;
CREATE VIEW wp_z AS SELECT id FROM wp_log;
CREATE VIEW wp_a AS SELECT id FROM wp_z;
DELIMITER $$
CREATE TRIGGER wp_logs AFTER INSERT ON wp_notes FOR EACH ROW BEGIN INSERT INTO wp_log VALUES (NEW.id); END$$
DELIMITER ;
`

func TestRewrittenDumpHoldsWhatPHPWouldHaveWritten(t *testing.T) {
	t.Parallel()
	port := startMariaDB(t, "CREATE DATABASE source;\nCREATE DATABASE wanted;\nCREATE USER tester@'127.0.0.1';\nGRANT ALL ON *.* TO tester@'127.0.0.1';\n")
	run := func(input string, args ...string) string {
		t.Helper()
		var said bytes.Buffer
		cmd := exec.Command(args[0], args[1:]...)
		cmd.Stdin, cmd.Stderr = strings.NewReader(input), &said
		out, err := cmd.Output()
		if err != nil {
			t.Fatalf("%s: %v\n%s", args[0], err, &said)
		}
		return string(out)
	}
	client := func(input, program string, args ...string) string {
		t.Helper()
		return run(input, append([]string{program, "--no-defaults", "-h127.0.0.1", "-P" + port, "-utester", "--default-character-set=utf8mb4"}, args...)...)
	}
	sql := func(database, input string) string { return client(input, "mariadb", "-N", database) }
	from := dumptext.Site{Address: "http://old.test", Path: "/var/www/site", Prefix: "wp_"}
	to := dumptext.Site{Address: "https://old.test.example/new", Path: "/srv/n", Prefix: "new_"}
	for database, site := range map[string]dumptext.Site{"source": from, "wanted": to} {
		rows := run("", "php", "-d", "error_reporting=1", "-r", seededValues, site.Address, site.Path)
		sql(database, dumpedSchema+"BEGIN;\n"+rows+"INSERT INTO wp_notes (id, data, doc, bits) VALUES (1, 'http://old.test\\0\\'', '[]', 39);\nCOMMIT;")
	}
	move, err := dumptext.NewMove(from, to)
	if err != nil {
		t.Fatal(err)
	}

	// The copy goes beside its source, where the names of constraints are taken.
	var out strings.Builder
	summary, err := dumptext.Rewrite(&out, strings.NewReader(client("", "mariadb-dump", "--databases", "source")), dumptext.Options{
		Move: move, Table: func(name string) (string, error) { return "tmp_" + name, nil },
	})
	if err != nil || !summary.Marked || len(summary.Tables) != 3 || len(summary.Warnings) > 0 {
		t.Fatalf("%+v, %v", summary, err)
	}
	out.WriteString("DROP TABLE wp_notes, wp_values, wp_log;\n")
	for _, table := range summary.Tables {
		out.WriteString("RENAME TABLE " + table.LoadedAs + " TO " + table.Final + ";\n")
	}
	for _, script := range summary.Later {
		out.WriteString(script.SQL)
	}
	sql("source", out.String())

	for query, want := range map[string]string{
		"SELECT a.value, b.value FROM wanted.wp_values a LEFT JOIN new_values b USING (id) WHERE NOT BINARY a.value <=> b.value LIMIT 1": "",
		"SELECT HEX(data), doc, bits + 0, twice FROM new_notes WHERE id = 1":                                                             sql("wanted", "SELECT HEX(data), doc, bits + 0, twice FROM wp_notes"),
		"INSERT INTO new_notes (id) VALUES (2); SELECT id FROM new_a ORDER BY id":                                                        "1\n2\n",
		"SELECT constraint_name FROM information_schema.table_constraints WHERE table_name = 'new_notes' ORDER BY 1":                     "doc\nnew_notes_ibfk_1\nowner\npositive\n",
	} {
		if got := sql("source", query); got != want {
			t.Errorf("%s\n got %q\nwant %q", query, got, want)
		}
	}
}
