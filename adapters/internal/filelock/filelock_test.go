package filelock_test

import (
	"errors"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"homeboy/adapters/internal/filelock"
	"homeboy/ports"
)

func TestWaitingEndsAtTheStatedTimeout(t *testing.T) {
	dir := t.TempDir()
	synctest.Test(t, func(t *testing.T) {
		unlock, err := filelock.Folder(t.Context(), dir, filelock.Exclusive)
		if err != nil {
			t.Fatal(err)
		}
		defer unlock()

		start := time.Now()
		_, err = filelock.Folder(t.Context(), dir, filelock.Shared)
		if !errors.Is(err, ports.ErrStoreBusy) || !strings.Contains(err.Error(), dir) {
			t.Errorf("got %v, want ErrStoreBusy naming the folder", err)
		}
		if waited := time.Since(start).Round(time.Second); waited != ports.StoreWait {
			t.Errorf("waited %v, want %v", waited, ports.StoreWait)
		}
	})
}
