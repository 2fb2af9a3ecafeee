package storetest

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"homeboy/ports"
)

// Contract checks the promises of ports.Store that hold within one process.
func Contract(t *testing.T, open Open) {
	t.Helper()
	runAll(t, open, map[string]check{
		"put, replace and delete":    putReplaceDelete,
		"kinds are apart":            kindsAreApart,
		"reading":                    reading,
		"reads its own writes":       readsOwnWrites,
		"an error undoes everything": errorUndoes,
		"bodies are copied":          bodiesAreCopied,
		"odd ids":                    oddIDs,
		"ids that differ by case":    letterCase,
		"limits":                     limits,
		"waiting ends with ctx":      waitingEnds,
		"many records at once":       manyRecords,
	})
}

// expect compares both List and Get with ids and bodies given in turn.
func expect(documents ports.Documents, idsAndBodies ...string) error {
	listed, err := documents.List(component)
	if err != nil {
		return err
	}
	var got []string
	for _, document := range listed {
		alone, err := documents.Get(component, document.ID)
		if err != nil || document.Err != nil || !slices.Equal(alone.Body, document.Body) || alone.Location == "" {
			return fmt.Errorf("Get gives %+v and %w, but List gives %+v", alone, err, document)
		}
		got = append(got, document.ID, string(document.Body))
	}
	if !slices.Equal(got, idsAndBodies) {
		return fmt.Errorf("the store holds %.60q, want %.60q", got, idsAndBodies)
	}
	return nil
}

func absent(t *testing.T, s Subject, id string) {
	t.Helper()
	if _, err := s.Get(id); !errors.Is(err, ports.ErrNoDocument) {
		t.Errorf("Get(%q) gives %v, want ErrNoDocument", id, err)
	}
}

func putReplaceDelete(t *testing.T, s Subject) {
	t.Helper()
	s.Holds()
	absent(t, s, "a")
	// With ".json" appended, "a-b" would sort before "a".
	s.Write("b", `{"z":1, "a":2}`, "a-b", `{}`, "a", `{"v":1}`)
	s.Write("a", `{"v":2}`)
	s.Holds("a", `{"v":2}`, "a-b", `{}`, "b", `{"z":1, "a":2}`)
	s.Write("a", "", "never-there", "")
	s.Holds("a-b", `{}`, "b", `{"z":1, "a":2}`)
	absent(t, s, "a")
}

func kindsAreApart(t *testing.T, s Subject) {
	t.Helper()
	s.Must(s.Update(t.Context(), func(tx ports.Transaction) (err error) {
		for _, kind := range ports.Kinds() {
			err = errors.Join(err, tx.Put(kind, "same", fmt.Appendf(nil, "%q", kind)))
		}
		return err
	}))
	s.Must(s.View(t.Context(), func(documents ports.Documents) error {
		for _, kind := range ports.Kinds() {
			if listed, err := documents.List(kind); len(listed) != 1 || string(listed[0].Body) != fmt.Sprintf("%q", kind) {
				t.Errorf("List(%s) gives %v, %v", kind, listed, err)
			}
		}
		return nil
	}))
}

func readsOwnWrites(t *testing.T, s Subject) {
	t.Helper()
	s.Write("gone", "1", "kept", "1", "revived", "1")
	s.Must(s.Update(t.Context(), func(tx ports.Transaction) error {
		return errors.Join(
			tx.Delete(component, "gone"), tx.Put(component, "added", []byte("2")),
			tx.Delete(component, "revived"), tx.Put(component, "revived", []byte("2")),
			tx.Put(component, "brief", []byte("2")), tx.Delete(component, "brief"),
			expect(tx, "added", "2", "kept", "1", "revived", "2"),
		)
	}))
	s.Holds("added", "2", "kept", "1", "revived", "2")
}

func errorUndoes(t *testing.T, s Subject) {
	t.Helper()
	s.Write("a", "1", "b", "1")
	refusal := errors.New("refused")
	err := s.Update(t.Context(), func(tx ports.Transaction) error {
		s.Must(errors.Join(tx.Put(component, "a", []byte("2")), tx.Delete(component, "b"), tx.Put(component, "c", []byte("2"))))
		return refusal
	})
	if !errors.Is(err, refusal) {
		t.Errorf("got %v, want the callback's error", err)
	}
	s.Holds("a", "1", "b", "1")
}

func bodiesAreCopied(t *testing.T, s Subject) {
	t.Helper()
	s.Must(s.Update(t.Context(), func(tx ports.Transaction) error {
		buffer := []byte("11")
		defer clear(buffer)
		return tx.Put(component, "a", buffer)
	}))
	early, err := s.Get("a")
	s.Must(err)
	s.Write("a", "22")
	s.Write("a", "33")
	if string(early.Body) != "11" {
		t.Errorf("the body became %q", early.Body)
	}
}

func oddIDs(t *testing.T, s Subject) {
	t.Helper()
	ids := []string{".", "..", ".hidden", "-rf", " space ", "a.json", "a.1", "a", "format", "café 店", "50%", strings.Repeat("x", ports.MaxStoredID)}
	slices.Sort(ids)
	var want []string
	for _, id := range ids {
		s.Write(id, "0")
		want = append(want, id, fmt.Sprintf("%q", id))
	}
	s.Write(want...)
	s.Holds(want...)
}

// letterCase lets a store refuse the twin, as on a filesystem that ignores case.
func letterCase(t *testing.T, s Subject) {
	t.Helper()
	s.Write("Shop", "1")
	absent(t, s, "shop")
	s.Write("Shop", "", "shop", "2")
	s.Holds("shop", "2")
	if err := s.TryWrite("SHOP", "3"); unstorable(err) {
		s.Holds("shop", "2")
	} else {
		s.Holds("SHOP", "3", "shop", "2")
	}
}

func unstorable(err error) bool {
	refusal, ok := errors.AsType[*ports.UnstorableError](err)
	return ok && refusal.Reason != ""
}

func limits(t *testing.T, s Subject) {
	t.Helper()
	largest := strings.Repeat("1", ports.MaxDocumentSize)
	s.Write("a", largest)
	if err := s.TryWrite("a", largest+"1"); !unstorable(err) {
		t.Errorf("a body past the limit gives %v", err)
	}
	for _, id := range []string{"", "../components/a", `a\b`, "a\x00", "a\n", "\xff", strings.Repeat("x", ports.MaxStoredID+1), strings.Repeat("x", 40000)} {
		if err := s.TryWrite(id, "1"); !unstorable(err) {
			t.Errorf("the id %.40q gives %v", id, err)
		}
		absent(t, s, id)
	}
	s.Write("../components/a", "")
	s.Holds("a", largest)
}

func waitingEnds(t *testing.T, s Subject) {
	t.Helper()
	s.Must(s.Update(t.Context(), func(ports.Transaction) error {
		ctx, cancel := context.WithTimeout(t.Context(), ports.StoreWait/1000)
		defer cancel()
		second := make(chan error)
		go func() { second <- s.Update(ctx, func(ports.Transaction) error { return errors.New("let in") }) }()
		if err := <-second; !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("a second writer gets %v, want the context's error", err)
		}
		return nil
	}))
}

func manyRecords(t *testing.T, s Subject) {
	t.Helper()
	var all, removals, rest []string
	for i := range 600 {
		id := fmt.Sprintf("id-%04d", i)
		all = append(all, id, strings.Repeat("1", 1+i))
		if i%3 == 0 {
			removals = append(removals, id, "")
		} else {
			rest = append(rest, all[2*i:]...)
		}
	}
	s.Write(all...)
	s.Holds(all...)
	s.Write(removals...)
	s.Holds(rest...)
}
