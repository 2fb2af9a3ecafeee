//go:build unix

package e2e_test

import (
	"cmp"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"homeboy/adapters/ssh/sshtest"
)

// startMariaDB starts a server on loopback, runs setup in it, and returns its port.
func startMariaDB(t *testing.T, setup string, extra ...string) string {
	t.Helper()
	dir := t.TempDir()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	_, port, _ := net.SplitHostPort(listener.Addr().String())
	options := []string{"--no-defaults", "--datadir=" + filepath.Join(dir, "data"), "--tmpdir=" + dir, "--innodb-log-file-size=4M", "--innodb-buffer-pool-size=16M"}
	if os.Geteuid() == 0 {
		options = append(options, "--user=root")
	}
	if said, err := exec.Command("mariadb-install-db", append(options, "--skip-test-db")...).CombinedOutput(); err != nil {
		t.Fatalf("mariadb-install-db: %v\n%s", err, said)
	}
	sshtest.Write(t, filepath.Join(dir, "setup.sql"), setup)
	options = append(options, extra...)
	program, _ := exec.LookPath("mariadbd")
	// The socket has a relative path, since that of a temporary folder may be too long.
	server := exec.CommandContext(t.Context(), cmp.Or(program, "/usr/sbin/mariadbd"), append(options,
		"--bind-address=127.0.0.1", "--port="+port, "--socket=./socket", "--skip-name-resolve", "--max-allowed-packet=128M",
		"--init-file="+filepath.Join(dir, "setup.sql"), "--log-error="+filepath.Join(dir, "error.log"))...)
	_ = listener.Close()
	if err := server.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = server.Wait() })
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(50 * time.Millisecond) {
		if log, _ := os.ReadFile(filepath.Join(dir, "error.log")); strings.Contains(string(log), "ready for connections") {
			return port
		}
	}
	t.Fatalf("MariaDB did not start:\n%s", sshtest.Read(t, filepath.Join(dir, "error.log")))
	return ""
}
