package staging

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"homeboy/ports"
)

// Check refuses a key that cannot become a file name. Every store applies it,
// since backups are files and records must be able to move between stores.
func (k Key) Check() error {
	switch {
	case !slices.Contains(ports.Kinds(), k.Kind):
		return k.Refuse("there is no such kind of record")
	case k.ID == "":
		return k.Refuse("its id is empty")
	case len(k.ID) > ports.MaxStoredID:
		return k.Refuse(fmt.Sprintf("its id is longer than %d bytes", ports.MaxStoredID))
	case strings.ContainsAny(k.ID, `/\`), strings.ContainsFunc(k.ID, unicode.IsControl):
		return k.Refuse("its id holds a slash, a backslash or a control character")
	case !utf8.ValidString(k.ID):
		return k.Refuse("its id is not UTF-8 text")
	case !filepath.IsLocal(k.ID + ".json"):
		return k.Refuse("this system does not allow its id as a file name")
	}
	return nil
}

// Refuse returns the error for a document that cannot be stored.
func (k Key) Refuse(reason string) error {
	return &ports.UnstorableError{Kind: k.Kind, ID: k.ID, Reason: reason}
}
