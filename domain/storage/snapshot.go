package storage

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/ports"
)

// Ref names a record.
type Ref struct {
	Kind ports.Kind `json:"kind"`
	ID   string     `json:"id"`
}

// snapshot is the whole content of a store.
type snapshot map[Ref]ports.Document

func readAll(documents ports.Documents) (snapshot, error) {
	all := snapshot{}
	for _, kind := range ports.Kinds() {
		listed, err := documents.List(kind)
		if err != nil {
			return nil, err
		}
		for _, document := range listed {
			all[Ref{kind, document.ID}] = document
		}
	}
	return all, nil
}

func (s snapshot) refs() []Ref {
	return slices.SortedFunc(maps.Keys(s), func(a, b Ref) int {
		return cmp.Or(cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.ID, b.ID))
	})
}

// differences names the records that only one snapshot has, or that the two have in different versions.
func (s snapshot) differences(other snapshot) []Ref {
	differing := maps.Clone(s)
	for ref, document := range other {
		if own, shared := s[ref]; shared && sameRecord(own.Body, document.Body) {
			delete(differing, ref)
		} else {
			differing[ref] = document
		}
	}
	return differing.refs()
}

// sameRecord allows for an extension's back end, which may lay JSON out in its own way.
func sameRecord(a, b []byte) bool {
	if bytes.Equal(a, b) {
		return true
	}
	left, leftErr := jsondoc.Parse(a)
	right, rightErr := jsondoc.Parse(b)
	return leftErr == nil && rightErr == nil && left.Equal(right)
}

// split sets apart the records that cannot be read or parsed, with Err saying why.
func (s snapshot) split() (sound, damaged snapshot) {
	sound, damaged = snapshot{}, snapshot{}
	for ref, document := range s {
		if document.Err = damageIn(document); document.Err != nil {
			damaged[ref] = document
		} else {
			sound[ref] = document
		}
	}
	return sound, damaged
}

func damageIn(document ports.Document) error {
	if known, ok := errors.AsType[*ports.DamagedStoreError](document.Err); ok {
		return known.Err
	}
	if document.Err != nil {
		return document.Err
	}
	value, err := jsondoc.Parse(document.Body)
	if err == nil && value.Kind() != jsondoc.Object {
		return fmt.Errorf("expected an object, not %s", value.Kind())
	}
	return err
}

// refusal names every record of a snapshot of damaged ones.
func (s snapshot) refusal() *fault.Error {
	refs := s.refs()
	problems := make([]string, len(refs))
	for i, ref := range refs {
		problems[i] = fmt.Sprintf("%s: %v", s[ref].Location, s[ref].Err)
	}
	first := s[refs[0]]
	return fault.New(fault.ConfigInvalidJSON, "nothing was migrated, because of damaged records: %s", strings.Join(problems, "; ")).
		With(fault.Details{"path": first.Location, "error": first.Err.Error(), "records": refs})
}
