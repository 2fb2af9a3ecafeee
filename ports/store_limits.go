package ports

import (
	"errors"
	"fmt"
	"time"
)

// The limits that every Store shares, so that whatever one holds fits in another.
const (
	// MaxDocumentSize is the size of the largest body, in bytes.
	MaxDocumentSize = 8 << 20
	// MaxStoredID is the length of the longest id, in bytes. It leaves room for
	// a suffix within the 255 bytes of a file name.
	MaxStoredID = 240
	// StoreWait is how long a call waits for one other process to finish. Calls
	// are served in turn, so a long queue can take longer.
	StoreWait = 30 * time.Second
)

// ErrStoreBusy means that another process held a store for all of StoreWait.
var ErrStoreBusy = errors.New("locked by another process")

// UnstorableError means that a store cannot hold a document, because of its id
// or its size.
type UnstorableError struct {
	Kind   Kind
	ID     string
	Reason string
}

func (e *UnstorableError) Error() string {
	return fmt.Sprintf("%s %.60q cannot be stored: %s", e.Kind, e.ID, e.Reason)
}
