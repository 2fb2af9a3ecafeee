package storetest

import (
	"errors"
	"testing"

	"homeboy/ports"
)

// Reading checks a store that has these components, given as ids and bodies in
// turn and in order, and no other record. It changes nothing, so it also suits
// a store whose records cannot be written.
func Reading(t *testing.T, store ports.Store, idsAndBodies ...string) {
	t.Helper()
	s := Subject{Store: store, t: t}
	s.Holds(idsAndBodies...)
	absent(t, s, "never-there")
	s.Must(s.Update(t.Context(), func(tx ports.Transaction) error { return expect(tx, idsAndBodies...) }))

	listed, err := s.List()
	s.Must(err)
	for _, document := range listed {
		clear(document.Body)
		s.Must(s.View(t.Context(), func(documents ports.Documents) error {
			if _, err := documents.Get(ports.KindServer, document.ID); !errors.Is(err, ports.ErrNoDocument) {
				t.Errorf("the component %q is also a server: %v", document.ID, err)
			}
			return nil
		}))
	}
	s.Holds(idsAndBodies...)

	refusal := errors.New("refused")
	if err := s.View(t.Context(), func(ports.Documents) error { return refusal }); !errors.Is(err, refusal) {
		t.Errorf("View gives %v, want the reader's error", err)
	}
}

func reading(t *testing.T, s Subject) {
	t.Helper()
	s.Write("a", `{"v":1}`, "b", `{}`)
	Reading(t, s.Store, "a", `{"v":1}`, "b", `{}`)
}
