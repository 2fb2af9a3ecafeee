//go:build unix

package e2e_test

import (
	"crypto/x509"
	"encoding/pem"
	"net/http/httptest"
	"path/filepath"
	"testing"

	"homeboy/adapters/ssh/sshtest"
)

const awkwardSetup = "SET NAMES utf8mb4;\n" +
	"CREATE TABLE `my-log` (ID INT, `the-class` TEXT CHARACTER SET latin1);\n" +
	"INSERT `my-log` VALUES (1, 'Café\\\\Mail!'), (2, 'CaféMail!'), (3, 'Café\\\\\\\\Mail!');\n" +
	"CREATE USER near@localhost, strict@'127.0.0.1';\nALTER USER strict@'127.0.0.1' REQUIRE SSL;\n" +
	"GRANT ALL ON wp_shop.* TO near@localhost, strict@'127.0.0.1';\nGRANT SUPER ON *.* TO near@localhost;\n"

// tlsOptions lends a database the certificate that net/http tests with.
func tlsOptions(t *testing.T) []string {
	t.Helper()
	server := httptest.NewTLSServer(nil)
	defer server.Close()
	key, err := x509.MarshalPKCS8PrivateKey(server.TLS.Certificates[0].PrivateKey)
	must(t, err)
	both := filepath.Join(t.TempDir(), "both.pem")
	sshtest.Write(t, both, string(pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key}))+
		string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: server.Certificate().Raw})))
	return []string{"--ssl-key=" + both, "--ssl-cert=" + both}
}

func checkAwkwardText(t *testing.T, box *sandbox) {
	t.Helper()
	socket := box.exits(0, "db", "query", "shop", "SELECT CONCAT(@@datadir, 'socket')").get("data.rows.0.0").Str
	box.create("project", "near", record{"server_id": "web", "base_path": "/srv", "database": record{"name": "wp_shop", "user": "near", "host": "localhost:" + socket}})
	for _, mode := range []string{"'NO_BACKSLASH_ESCAPES'", "DEFAULT"} {
		box.piping("SET GLOBAL sql_mode = "+mode, "db", "connect", "near").holds(t, "data.exit_code", "0")
		box.exits(0, "db", "search", "near", "my-log", "--column", "the-class", "--pattern", `é\mail!`).holds(t, "data.rows.#.0", "[1]")
		box.exits(0, "db", "search", "near", "my-log", "--column", "the-class", "--pattern", `Café\Mail!`, "--exact").holds(t, "data.rows.#.0", "[1]")
	}
	box.exits(0, "db", "delete-row", "shop", "my-log", "2").holds(t, "data.rows_affected", "1")
	box.exits(2, "db", "drop-table", "shop", "my--log")
	box.exits(0, "db", "drop-table", "shop", "my-log")
}

func checkHostForms(t *testing.T, box *sandbox, port string) {
	t.Helper()
	box.create("project", "strict", record{"base_path": "/srv", "database": record{"name": "wp_shop", "user": "strict", "host": "127.0.0.1:" + port}})
	box.exits(0, "db", "query", "strict", "SELECT 1").holds(t, "data.rows", "[[1]]")
	box.piping("SELECT 1", "db", "connect", "strict").holds(t, "data.exit_code", "0")
	box.set("project", "strict", record{"database": record{"port": 1}})
	box.run("db", "tables", "strict").holds(t, "error.code", `"config.invalid_value"`)
}
