//go:build unix

package e2e_test

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/creack/pty"
	"github.com/tidwall/gjson"

	"homeboy/adapters/ssh/sshtest"
)

const shopPassword = "it's $ecret"

const shopSetup = `CREATE DATABASE wp_shop CHARACTER SET utf8mb4;
USE wp_shop;
CREATE USER shop@'127.0.0.1' IDENTIFIED BY 'it''s $ecret';
GRANT ALL ON wp_shop.* TO shop@'127.0.0.1';
CREATE TABLE orders (ID INT PRIMARY KEY, note TEXT, big BIGINT UNSIGNED, total DECIMAL(30,2), data BLOB, flags BIT(9));
INSERT orders VALUES (1, 'O''Neil\\', 18446744073709551615, 12345678901234567890.10, 0x00FF, 257), (2, NULL, 7, 0, '', NULL);
CREATE TABLE wp_shop.order (a INT);
CREATE FUNCTION wipe() RETURNS INT BEGIN DELETE FROM orders; RETURN 1; END;
`

const databaseKit = `{"name": "Kit", "version": "1.0.0", "database": {"default_table_prefix": "wp_", "protected_suffixes": ["posts"],
  "defaults": {"user": "shop"}, "cli": {"tables": "echo no list; exit 3", "describe": "echo {{table}} {{db_user}} '{{db_password}}'",
  "query": "printf '%s at %s' \"{{query}}\" {{domain}}", "connect": "cat"}}}`

func (o outcome) holds(t *testing.T, path, want string) {
	t.Helper()
	if got := o.get(path + "|@ugly").Raw; got != want {
		t.Errorf("%s is %.300s, want %s\n%s", path, got, want, o.Stderr)
	}
}

func TestDatabases(t *testing.T) {
	t.Parallel()
	port := startMariaDB(t, shopSetup+awkwardSetup, tlsOptions(t)...)
	box, server := boxWithServer(t)
	box.Env = append(box.Env, "HOMEBOY_SECRET_SHOP_DB_PASSWORD="+shopPassword, "HOMEBOY_SECRET_NET_DB_PASSWORD="+shopPassword, "NO_COLOR=1")
	box.exits(0, "project", "create", "--json", `{"id": "shop", "server_id": "web", "base_path": "/srv", "protected_table_patterns": ["wp_*"],
		"database": {"name": "wp_shop", "user": "shop", "host": "127.0.0.1", "port": `+port+`}}`)
	part := func(name string, check func(*testing.T, *sandbox)) {
		t.Run(name, func(t *testing.T) {
			own := *box
			own.t = t
			check(t, &own)
		})
	}
	part("values", checkTrueValues)
	part("large answers", checkLargeAnswers)
	part("connect", checkConnect)
	part("tunnel", checkTunnel)
	part("awkward names and text", checkAwkwardText)
	part("hosts", func(t *testing.T, box *sandbox) {
		t.Helper()
		checkHostForms(t, box, port)
	})
	part("writes", checkWrites)
	sshtest.Write(t, filepath.Join(box.ConfigDir, "extensions", "kit", "kit.json"), databaseKit)
	part("templates", checkDatabaseTemplates)

	before := server.Connections()
	box.exits(0, "project", "set", "shop", `{"database": {"driver": "mysql", "use_ssh_tunnel": false}}`)
	box.exits(0, "db", "tables", "shop").holds(t, "data.tables", `["orders"]`)
	if before == 0 || server.Connections() != before {
		t.Errorf("%d SSH connections with use_ssh_tunnel, and %d without", before, server.Connections()-before)
	}
	if got := box.run("db", "query", "shop", "SELECT REPEAT('x', 70000000)"); !strings.Contains(got.get("error.hints").Raw, "64 MiB") {
		t.Errorf("a huge row gave:\n%.500s", got.Stdout)
	}
	box.Env = append(box.Env, "HOMEBOY_SECRET_SHOP_DB_PASSWORD=mistyped")
	if got := box.run("db", "tables", "shop"); got.get("error.code").Str != "remote.command_failed" || strings.Contains(got.Stdout, "mistyped") {
		t.Errorf("a wrong password gave:\n%s", got.Stdout)
	}
}

func checkTrueValues(t *testing.T, box *sandbox) {
	t.Helper()
	got := box.exits(0, "db", "query", "shop", "-- all\nSELECT", "*,", "-1.5e0", "AS f FROM orders;")
	got.holds(t, "data.columns", `["ID","note","big","total","data","flags","f"]`)
	got.holds(t, "data.rows", `[[1,"O'Neil\\","18446744073709551615","12345678901234567890.10",{"base64":"AP8="},257,-1.5],[2,null,7,"0.00","",null,-1.5]]`)
	box.exits(0, "db", "describe", "shop", "order").holds(t, "data.rows.0.0", `"a"`)
	box.exits(0, "db", "search", "shop", "orders", "--column", "note", "--pattern", `O'Neil\`, "--exact").holds(t, "data.rows.#", "1")
	screen := box.atTerminal("db", "query", "shop", "SELECT ID, data, flags FROM orders")
	if strings.Join(strings.Fields(screen), " ") != "ID DATA FLAGS 1 0x00FF 257 2 NULL 2 rows" {
		t.Errorf("no table:\n%s", screen)
	}
}

func checkLargeAnswers(t *testing.T, box *sandbox) {
	t.Helper()
	// Reading all of these would never end.
	got := box.exits(0, "db", "query", "shop", "SELECT seq FROM seq_1_to_100000000000")
	got.holds(t, "data.rows.#", "10000")
	if !got.get("data.truncated").Bool() || !strings.Contains(got.get("data.notice").Str, "--raw") {
		t.Errorf("the cut went unsaid: %s", got.Stderr)
	}
	raw := box.exits(0, "db", "query", "shop", "--raw", `SELECT seq, NULL n, 'a\tb' t FROM seq_1_to_20000`).Stdout
	if !strings.HasPrefix(raw, "seq\tn\tt\n1\t\\N\ta\\tb\n") || strings.Count(raw, "\n") != 20001 {
		t.Errorf("streamed %d lines: %.40q", strings.Count(raw, "\n"), raw)
	}
}

func checkConnect(t *testing.T, box *sandbox) {
	t.Helper()
	cmd := box.command("db", "connect", "shop")
	terminal, err := pty.Start(cmd)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = terminal.Close() }()
	screen := bufio.NewReader(terminal)
	if greeting, err := screen.ReadString('>'); err != nil {
		t.Fatalf("no prompt: %s", greeting)
	}
	processes, err := exec.Command("ps", "-Aww", "-o", "args").Output()
	if err != nil || !strings.Contains(string(processes), "--database=wp_shop") || strings.Contains(string(processes), "s $ecret") {
		t.Errorf("the process list lacks the client, or has its password: %v", err)
	}
	_, _ = io.WriteString(terminal, "SELECT 6*7000;\rquit\r")
	rest, _ := io.ReadAll(screen) // Linux ends a terminal's output with an error.
	if err := cmd.Wait(); err != nil || !strings.Contains(string(rest), "42000") {
		t.Errorf("%v\n%s", err, rest)
	}
}

func checkTunnel(t *testing.T, box *sandbox) {
	t.Helper()
	var stdout strings.Builder
	cmd := box.command("db", "tunnel", "shop", "--local-port", "0")
	cmd.Stdout = &stdout
	progress, err := cmd.StderrPipe()
	if err != nil || cmd.Start() != nil {
		t.Fatal("cannot start the tunnel", err)
	}
	line, _ := bufio.NewReader(progress).ReadString('\n')
	port := regexp.MustCompile(`127\.0\.0\.1:(\d+) to`).FindStringSubmatch(line)
	if port == nil {
		t.Fatalf("no port in %q", line)
	}
	client := exec.Command("mariadb", "--no-defaults", "-h127.0.0.1", "-P"+port[1], "-ushop", "-Ne", "SELECT COUNT(*) FROM wp_shop.orders")
	client.Env = append(os.Environ(), "MYSQL_PWD="+shopPassword)
	if answer, err := client.Output(); string(answer) != "2\n" {
		t.Errorf("through the tunnel: %q, %v", answer, err)
	}
	box.run("db", "tunnel", "shop", "--local-port", port[1]).holds(t, "error.code", `"internal.io_error"`)
	_ = cmd.Process.Signal(os.Interrupt)
	if err := cmd.Wait(); err != nil || gjson.Get(stdout.String(), "data.tunnel.local_port").Raw != port[1] {
		t.Errorf("%v\n%s", err, stdout.String())
	}
}

func checkWrites(t *testing.T, box *sandbox) {
	t.Helper()
	if got := box.exits(1, "db", "query", "shop", "SELECT wipe()"); !strings.Contains(got.get("data.stderr").Str, "READ ONLY") {
		t.Errorf("no read-only transaction:\n%s", got.Stdout)
	}
	box.exits(0, "db", "delete-row", "shop", "orders", "0", "--key", "note").holds(t, "data.rows_affected", "0")
	box.exits(0, "db", "delete-row", "shop", "orders", "7", "--key", "big").holds(t, "data.rows_affected", "1")
	box.exits(0, "db", "query", "shop", "SELECT ID FROM orders").holds(t, "data.rows", "[[1]]")
	box.exits(0, "db", "drop-table", "shop", "order")
}

func checkDatabaseTemplates(t *testing.T, box *sandbox) {
	t.Helper()
	box.exits(0, "project", "create", "--json", `{"id": "net", "server_id": "web", "base_path": "/srv",
		"sub_targets": [{"name": "My Blog", "domain": "blog.test"}], "protected_table_patterns": ["Audit_*"], "unlocked_table_patterns": ["wp_9_*"]}`)
	box.exits(0, "db", "query", "net", "MY BLOG", "SELECT `a`, '$(b)'").holds(t, "data.stdout", "\"SELECT `a`, '$(b)' at blog.test\"")
	box.exits(0, "db", "describe", "net", "my-blog", "t").holds(t, "data.stdout", `"t shop ********\n"`)
	box.exits(3, "db", "tables", "net", "my-blog").holds(t, "data.tables", "[]")
	box.exits(0, "db", "drop-table", "net", "my-blog", "wp_9_posts")
	box.exits(0, "db", "delete-row", "net", "my-blog", "wp_posts", "1")
	for _, refused := range []string{
		"tables net", "tables net other", "describe net my-blog a;b", "delete-row net my-blog AUDIT_log 1",
		"drop-table net my-blog x.audit_log", "drop-table net my-blog x.WP_2_Posts",
	} {
		box.exits(2, append([]string{"db"}, strings.Fields(refused)...)...)
	}
	box.exits(0, "project", "set", "net", `{"sub_targets": [{"name": "My Blog", "domain": "blog.test"}, {"name": "Main", "domain": "main.test", "is_default": true}]}`)
	box.exits(0, "db", "query", "net", "SELECT", "1").holds(t, "data.stdout", `"SELECT 1 at main.test"`)
	box.exits(0, "db", "query", "net", "my-blog", "SELECT 1").holds(t, "data.stdout", `"SELECT 1 at blog.test"`)
	box.exits(0, "db", "drop-table", "net", "my-log").holds(t, "data.stdout", "\"DROP TABLE `my-log` at main.test\"")
}
