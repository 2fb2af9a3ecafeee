package ports

import (
	"context"
	"errors"
	"fmt"
)

// Kind names a collection of documents.
type Kind string

// The kinds of record that users keep.
const (
	KindComponent Kind = "component"
	KindProject   Kind = "project"
	KindServer    Kind = "server"
	KindFleet     Kind = "fleet"
)

// Kinds lists every kind that a store holds.
func Kinds() []Kind {
	return []Kind{KindComponent, KindProject, KindServer, KindFleet}
}

// Document is one stored record. A store never looks inside Body, so keys that
// Homeboy does not know survive.
type Document struct {
	ID   string
	Body []byte
	// Location tells a person where the document is kept, such as its file.
	Location string
	// Err is set by List, in place of Body, for a document that cannot be read.
	Err error
	// Shared marks a document of the workspace file at Location, which cannot be written.
	Shared bool
}

// Store keeps documents by kind and id. It is safe for parallel goroutines and
// processes, and holds no lock between calls. Calls must not be nested.
type Store interface {
	// View calls read with a consistent state: it never shows part of an Update.
	View(ctx context.Context, read func(Documents) error) error
	// Update calls change with other writers shut out. Its writes all take
	// effect, or none does if it returns an error or the process is killed.
	Update(ctx context.Context, change func(Transaction) error) error
}

// Documents reads a store. The results stay valid after the transaction ends.
type Documents interface {
	// Get finds a document by its exact id, in a time that does not depend on
	// how many there are. It returns ErrNoDocument if there is none.
	Get(kind Kind, id string) (Document, error)
	// List returns all documents of a kind, sorted by id.
	List(kind Kind) ([]Document, error)
}

// Transaction changes a store, and reads its own writes.
type Transaction interface {
	Documents
	// Put creates or replaces a document.
	Put(kind Kind, id string, body []byte) error
	// Delete removes a document. An absent one is not an error.
	Delete(kind Kind, id string) error
}

// ErrNoDocument means that no document has the id.
var ErrNoDocument = errors.New("no such document")

// DamagedStoreError means that a store's own files are unusable: corrupt, or in
// a format from a later release. The store has left them as they are.
type DamagedStoreError struct {
	Location string
	Err      error
}

func (e *DamagedStoreError) Error() string {
	return fmt.Sprintf("%s cannot be used: %v", e.Location, e.Err)
}

func (e *DamagedStoreError) Unwrap() error { return e.Err }
