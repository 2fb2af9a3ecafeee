package extstore

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"homeboy/adapters/internal/staging"
	"homeboy/ports"
)

// session reads each record once, since every call starts a process.
type session struct {
	name   string
	call   func(asked request, value []byte) ([]byte, error)
	bodies map[staging.Key][]byte
}

func (s *Store) session(ctx context.Context) *session {
	return &session{
		name: s.script.Name, bodies: map[staging.Key][]byte{},
		call: func(asked request, value []byte) ([]byte, error) { return s.run(ctx, encode(asked, value)) },
	}
}

// Locate implements staging.Source.
func (s *session) Locate(key staging.Key) string {
	return strings.TrimSuffix(fmt.Sprintf("%s:%s/%s", s.name, key.Kind, key.ID), "/")
}

// Get implements ports.Documents.
func (s *session) Get(kind ports.Kind, id string) (ports.Document, error) {
	key := staging.Key{Kind: kind, ID: id}
	body, known := s.bodies[key]
	if !known {
		answer, err := s.ask("get", key)
		if err == nil && answer.Value == nil {
			err = s.failure("get", key, errors.New(`the reply has no "value", which must be null for an absent record`))
		}
		if err != nil {
			return ports.Document{}, err
		}
		body = answer.Value
		s.bodies[key] = body
	}
	if isNull(body) {
		return ports.Document{}, ports.ErrNoDocument
	}
	return ports.Document{ID: id, Body: bytes.Clone(body), Location: s.Locate(key)}, nil
}

// List implements ports.Documents.
func (s *session) List(kind ports.Kind) ([]ports.Document, error) {
	answer, err := s.ask("list", staging.Key{Kind: kind})
	if err != nil {
		return nil, err
	}
	var ids []string
	if json.Unmarshal(answer.IDs, &ids) != nil {
		return nil, s.failure("list", staging.Key{Kind: kind}, errors.New(`the reply has no "ids" that are an array of strings`))
	}
	slices.Sort(ids)
	var documents []ports.Document
	for _, id := range slices.Compact(ids) {
		key := staging.Key{Kind: kind, ID: id}
		if err := key.Check(); err != nil {
			documents = append(documents, ports.Document{ID: id, Location: s.Locate(key), Err: err})
			continue
		}
		switch document, err := s.Get(kind, id); {
		case err == nil:
			documents = append(documents, document)
		case !errors.Is(err, ports.ErrNoDocument): // Another machine may have just deleted it.
			return nil, err
		}
	}
	return documents, nil
}

func (s *session) holds(change staging.Change) bool {
	stored, err := s.Get(change.Kind, change.ID)
	if change.Deleted {
		return errors.Is(err, ports.ErrNoDocument)
	}
	return err == nil && bytes.Equal(stored.Body, change.New)
}

// apply goes by the exit status alone.
func (s *session) apply(change staging.Change) error {
	asked, value := request{Op: "put", Kind: change.Kind, ID: change.ID}, oneLine(change.New)
	if change.Deleted {
		asked.Op, value = "delete", nil
	}
	if _, err := s.call(asked, value); err != nil {
		return s.failure(asked.Op, change.Key, err)
	}
	return nil
}

func (s *session) ask(op string, key staging.Key) (answer reply, err error) {
	printed, err := s.call(request{Op: op, Kind: key.Kind, ID: key.ID}, nil)
	if err != nil {
		return answer, s.failure(op, key, err)
	}
	if err := json.Unmarshal(printed, &answer); err != nil {
		return answer, s.failure(op, key, fmt.Errorf("the reply is not one JSON object: %w", err))
	}
	return answer, nil
}

func (s *session) failure(op string, key staging.Key, err error) error {
	return &fs.PathError{Op: "storage " + op, Path: s.Locate(key), Err: err}
}
