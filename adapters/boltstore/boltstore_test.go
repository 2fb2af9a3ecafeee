package boltstore_test

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"go.etcd.io/bbolt"
	"pgregory.net/rapid"

	"homeboy/adapters/boltstore"
	"homeboy/ports"
	"homeboy/ports/storetest"
)

const database = "homeboy.db"

func open(dir string) ports.Store { return boltstore.New(ports.Workstation{ConfigDir: dir}) }

func TestContract(t *testing.T)  { storetest.Contract(t, open) }
func TestFolder(t *testing.T)    { storetest.Folder(t, open) }
func TestProcesses(t *testing.T) { storetest.Processes(t, open) }

func TestKills(t *testing.T) {
	storetest.Kills(t, open, func(s storetest.Subject) {
		withDatabase(s, func(tx *bbolt.Tx) error { return <-tx.Check() })
	})
}

func withDatabase(s storetest.Subject, change func(*bbolt.Tx) error) {
	db, err := bbolt.Open(s.Path(database), 0o600, nil)
	s.Must(err)
	s.Must(errors.Join(db.Update(change), db.Close()))
}

// filled returns a store with branch, leaf, overflow and free pages, and its records.
func filled(t *testing.T) (storetest.Subject, []string) {
	t.Helper()
	s := storetest.New(t, open)
	var records []string
	for i := range 60 {
		records = append(records, fmt.Sprintf("id-%02d", i), fmt.Sprintf("body-%02d%s", i, strings.Repeat("x", 200)))
	}
	records[1] = strings.Repeat("y", 10000)
	s.Write(records[:60]...)
	s.Write(records[60:]...)
	return s, records
}

func rewrite(s storetest.Subject, change func([]byte) []byte) {
	content, err := os.ReadFile(s.Path(database))
	s.Must(err)
	s.Must(os.WriteFile(s.Path(database), change(content), 0o600))
}

func TestADamagedDatabaseIsNamedAndKept(t *testing.T) {
	page := os.Getpagesize()
	bytesOf := func(change func([]byte) []byte) func(storetest.Subject) {
		return func(s storetest.Subject) { rewrite(s, change) }
	}
	for name, test := range map[string]struct {
		spoil func(storetest.Subject)
		says  string
	}{
		"empty":         {bytesOf(func([]byte) []byte { return nil }), "empty"},
		"a line":        {bytesOf(func([]byte) []byte { return []byte("garbage\n") }), "not a sound database"},
		"garbage":       {bytesOf(func(b []byte) []byte { return bytes.Repeat([]byte("?"), len(b)) }), "not a sound database"},
		"truncated":     {bytesOf(func(b []byte) []byte { return b[:3*page] }), "cut short"},
		"first header":  {bytesOf(func(b []byte) []byte { clear(b[:page]); return b }), "header"},
		"second header": {bytesOf(func(b []byte) []byte { clear(b[page : 2*page]); return b }), "header"},
		"zeroed pages":  {bytesOf(func(b []byte) []byte { clear(b[2*page:]); return b }), "corrupt"},
		"another program's": {func(s storetest.Subject) {
			withDatabase(s, func(tx *bbolt.Tx) error { return tx.DeleteBucket([]byte("homeboy")) })
		}, "not a Homeboy database"},
		"later format": {func(s storetest.Subject) {
			withDatabase(s, func(tx *bbolt.Tx) error { return tx.Bucket([]byte("homeboy")).Put([]byte("format"), []byte("2")) })
		}, "later Homeboy"},
	} {
		t.Run(name, func(t *testing.T) {
			s, _ := filled(t)
			test.spoil(s)
			before := s.Files()

			_, getErr := s.Get("id-01")
			_, listErr := s.List()
			for _, err := range []error{getErr, listErr, s.TryWrite("new", "1")} {
				if !storetest.IsDamage(err, s.Path(database)) || !strings.Contains(errors.Unwrap(err).Error(), test.says) {
					t.Errorf("got %v, want damage that says %q", err, test.says)
				}
			}
			if !maps.Equal(s.Files(), before) {
				t.Error("the folder changed")
			}
		})
	}
}

func TestADamagedRecordIsNamedAndKept(t *testing.T) {
	s, _ := filled(t)
	rewrite(s, func(b []byte) []byte { return bytes.ReplaceAll(b, []byte("body-07"), []byte("body-70")) })

	listed, err := s.List()
	s.Must(err)
	_, getErr := s.Get("id-07")
	for _, err := range []error{listed[7].Err, getErr, s.TryWrite("id-07", "1"), s.TryWrite("id-07", "")} {
		if !storetest.IsDamage(err, s.Path(database)+" (component id-07)") {
			t.Errorf("got %v", err)
		}
	}
	s.Write("id-08", "1")
}

// Whatever byte goes bad, no call crashes, and a list that succeeds is right.
func TestCorruptPagesNeverPassForRecords(t *testing.T) {
	s, records := filled(t)
	sound, page := s.Files()[database], os.Getpagesize()
	usedPages := len(strings.TrimRight(sound, "\x00"))/page + 1
	rapid.Check(t, func(t *rapid.T) {
		spoiled := []byte(sound)
		// The start of a page holds its counts, sizes and links.
		at := rapid.IntRange(0, usedPages-1).Draw(t, "page")*page + rapid.IntRange(0, 127).Draw(t, "offset")
		spoiled[at] ^= rapid.ByteMin(1).Draw(t, "bits")
		rewrite(s, func([]byte) []byte { return spoiled })

		if got, err := s.Get("id-45"); err == nil && string(got.Body) != records[91] {
			t.Errorf("Get gives %q", got.Body)
		}
		if err := s.TryWrite("later", "1"); err != nil {
			if !storetest.IsDamage(err, s.Path(database)) || s.Files()[database] != string(spoiled) {
				t.Errorf("the file changed, or the error is not damage: %v", err)
			}
			return
		}
		want := slices.Concat(records, []string{"later", "1"})
		listed, err := s.List()
		if err != nil || len(listed) != len(want)/2 {
			t.Fatalf("List gives %d records, %v", len(listed), err)
		}
		for i, got := range listed {
			if got.Err == nil && (got.ID != want[2*i] || string(got.Body) != want[2*i+1]) {
				t.Errorf("record %d is %+v", i, got)
			}
		}
	})
}

// The check of pages must accept every tree that bbolt builds.
func TestSoundDatabasesPass(t *testing.T) {
	s := storetest.New(t, open)
	model := map[string]string{}
	rapid.Check(t, func(t *rapid.T) {
		var writes []string
		first, size := rapid.IntRange(0, 300).Draw(t, "first"), rapid.SampledFrom([]int{0, 0, 10, 900, 5000}).Draw(t, "size")
		for i := range rapid.IntRange(1, 40).Draw(t, "count") {
			id := fmt.Sprintf("%0200d", first+i)
			writes = append(writes, id, strings.Repeat("x", size))
			model[id] = strings.Repeat("x", size)
		}
		s.Write(writes...)
	})
	var want []string
	for _, id := range slices.Sorted(maps.Keys(model)) {
		if model[id] != "" {
			want = append(want, id, model[id])
		}
	}
	s.Holds(want...)
}
