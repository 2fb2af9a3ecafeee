//go:build unix

package e2e_test

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strconv"
	"sync"
	"testing"
	"time"

	"homeboy/adapters/ssh/sshtest"
)

// repeatedly calls act in the background, until the function that it returns is called.
func repeatedly(act func(round int)) (stop func()) {
	var running sync.WaitGroup
	stopped := make(chan struct{})
	running.Go(func() {
		for round := 0; ; round++ {
			select {
			case <-stopped:
				return
			case <-time.After(200 * time.Microsecond):
				act(round)
			}
		}
	})
	return sync.OnceFunc(func() { close(stopped); running.Wait() })
}

func TestPreservedPathsBelongToTheServer(t *testing.T) {
	t.Parallel()
	for name, options := range map[string]sshtest.Options{"exchange": {Unprivileged: true}, "rename": {BusyBox: true}} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := newShop(t, options)
			s.configure(record{"preserve": []string{"media/uploads/**", ".env", "**/*.log"}, "volatile": []string{"cache"}})
			s.create("component", "addon", record{"remote_path": "plugins/shop/addons/gift[s]"})
			s.exits(0, "project", "components", "add", "site", "addon")
			s.ship("1.0.0", tree{".env": "seed"})

			owned := tree{
				".env": "secret", "media/uploads/2024/a\nb.jpg": "photo", "media/uploads/empty": emptyFolder,
				"media/uploads/link": linkTo + "2024", "gone/deep.log": "log", "cache/kept.log": "log", "addons/gift[s]/a.php": "addon",
			}
			s.edit(owned)
			uploads, err := os.Stat(filepath.Join(s.Target, "media/uploads"))
			must(t, err)
			want := s.release("1.1.0", tree{".env": "seed 2"})
			maps.Copy(want, owned)
			wantFields(t, s.deploy(0), map[string]string{"switch": name, "warnings": ""})
			s.wantLive(want)

			s.configure(record{"health_check": record{"command": "echo written >{{install_dir}}/media/uploads/late; false", "retries": 0}})
			s.release("1.2.0", nil)
			s.deploy(1)
			want["media/uploads/late"] = "written\n"
			s.wantLive(want)
			if now, err := os.Stat(filepath.Join(s.Target, "media/uploads")); err != nil || !os.SameFile(uploads, now) {
				t.Errorf("uploads is no longer the same folder: %v", err)
			}
		})
	}
}

func TestReadersAndWritersGoOnThroughDeploys(t *testing.T) {
	t.Parallel()
	s := newShop(t, sshtest.Options{})
	s.configure(record{"preserve": []string{"uploads"}})
	s.ship("1.0.0", tree{"lib/a.php": "a"})
	s.edit(tree{"uploads/old.jpg": "old", "uploads/log": ""})

	var missed error
	stopReading := repeatedly(func(int) {
		for _, name := range []string{"shop.php", "lib/a.php", "uploads/old.jpg"} {
			if _, err := os.ReadFile(filepath.Join(s.Target, name)); err != nil {
				missed = err
			}
		}
	})
	defer stopReading()
	written, appended := tree{}, ""
	stopWriting := repeatedly(func(round int) {
		name := strconv.Itoa(round)
		if err := os.WriteFile(filepath.Join(s.Target, "uploads", name), []byte(name), 0o644); err == nil {
			written[name] = name
		} else if !errors.Is(err, fs.ErrNotExist) {
			t.Error(err)
		}
		sshtest.Append(t, filepath.Join(s.Target, "uploads/log"), name+"\n")
		appended += name + "\n"
		time.Sleep(2 * time.Millisecond)
	})
	defer stopWriting()
	for minor := range 5 {
		s.release(fmt.Sprintf("1.%d.1", minor), tree{"lib/a.php": "a"})
		s.deploy(0)
	}
	stopReading()
	stopWriting()

	if missed != nil {
		t.Errorf("a reader saw: %v", missed)
	}
	written["old.jpg"], written["log"] = "old", appended
	if got := readTree(t, filepath.Join(s.Target, "uploads")); !maps.Equal(got, written) {
		t.Errorf("%d files were written, and %d are there; the log is whole: %v", len(written), len(got), got["log"] == appended)
	}
}

func TestStateMayLiveOnAnotherFilesystem(t *testing.T) {
	t.Parallel()
	elsewhere, err := os.MkdirTemp("/dev/shm", "homeboy-test") //nolint:usetesting // it must not be beside the other folders
	must(t, err)
	defer func() { must(t, os.RemoveAll(elsewhere)) }()
	for _, state := range []string{elsewhere, "../state"} {
		s := newLocalShop(t)
		s.set("project", "site", record{"state_path": state})
		s.ship("1.0.0", nil)
		good, result := s.ship("1.1.0", nil)
		wantFields(t, result, map[string]string{"switch": "exchange"})
		s.configure(record{"health_check": record{"command": "false", "retries": 0}})
		s.release("1.2.0", nil)
		wantFields(t, s.deploy(1), map[string]string{"rolled_back": "true", "warnings": ""})
		s.wantLive(good)
		if got := s.shell(filepath.Dir(s.Target), "ls -A"); got != "shop" {
			t.Errorf("beside the target: %q", got)
		}
	}
}
