//go:build linux

package e2e_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"homeboy/adapters/ssh/sshtest"
)

// TestRestoreSoak interrupts restores at RESTORE_POINTS points, drawn from SOAK_SEED.
func TestRestoreSoak(t *testing.T) {
	t.Parallel()
	points, seed := numberFromEnv(t, "RESTORE_POINTS", "5"), numberFromEnv(t, "SOAK_SEED", "1")
	logins := filepath.Join(plainTempDir(t), "logins")
	s, w := newDatabaseShop(t, wordpressOptions{}, sshtest.Options{Shell: writeProgram(t, logins+".sh", `echo $$ >>`+logins+`; exec sh "$@"`)})
	tap := s.newTap()
	w.asSiteUser(shopTables + shopLogic)
	var states [2]string
	for at, change := range []string{"DO 0", "UPDATE wp_posts SET post_title = 'Other'; DELETE FROM wp_orders; CREATE TABLE wp_more (id INT)"} {
		w.sql(change)
		states[at] = w.everything()
		s.exits(0, "db", "dump", "site", "--to", fmt.Sprint(at, ".sql"))
	}
	tap.sent.after(0, nil)
	s.exits(0, "db", "restore", "site", "0.sql", "--yes")
	extent, live, switched, failed := tap.sent.total(), 0, 0, 0

	random := rand.New(rand.NewPCG(uint64(seed), 0))
	for number := range points {
		must(t, os.Remove(logins))
		// Every other point lies in the last bytes, which are the switch and what follows it.
		at := extent - random.IntN(extent/(1+number%2*2))
		started := make(chan *os.Process, 1)
		tap.sent.after(at, func() {
			switch client := <-started; number % 3 {
			case 0:
				_ = client.Kill() // It may have just ended.
			case 1:
				s.server.Cut()
			default:
				killLogins(logins)
			}
			time.Sleep(20 * time.Millisecond)
		})
		client, wait := s.start("db", "restore", "site", fmt.Sprint(1-live, ".sql"), "--yes")
		started <- client
		ended := wait()
		if !ended.get("success").Bool() {
			failed++
		}
		tap.sent.after(0, nil)
		waitFor(t, "the database's clients to end", func() bool {
			return w.sql("SELECT COUNT(*) FROM information_schema.processlist WHERE user = DATABASE()") == "0"
		})
		if mixed := w.sql("SELECT (SELECT MAX(post_title = 'Other') FROM wp_posts) = (SELECT COUNT(*) FROM wp_orders)"); mixed != "0" {
			t.Fatalf("point %d has left old and new tables side by side", number)
		}
		s.exits(0, "db", "dump", "site", "--to", "next.sql")
		if w.everything() == states[1-live] {
			live, switched = 1-live, switched+1
			if strings.Contains(ended.Stdout, "were not changed") {
				t.Fatalf("point %d switched, but says: %s", number, ended.Stdout)
			}
		} else if ended.get("success").Bool() {
			t.Fatalf("point %d did not switch, but says: %s", number, ended.Stdout)
		}
		w.wantEverything(states[live])
	}
	t.Logf("of %d points, %d stopped the command and %d ended with the new tables", points, failed, switched)
}

// killLogins kills the shells that this test's own server has started, with all that they run.
func killLogins(list string) {
	text, _ := os.ReadFile(list) // There may be none yet.
	for word := range strings.FieldsSeq(string(text)) {
		if pid, err := strconv.Atoi(word); err == nil && pid > 1 {
			_ = syscall.Kill(-pid, syscall.SIGKILL) // It may have ended.
		}
	}
}
