package artifact

import (
	"context"
	"fmt"
	"io"

	"homeboy/ports"
)

// Keep stores one content for Gather, and returns its SHA-256.
type Keep func(content io.Reader) (hash string, err error)

// Gather makes an artifact of files that lie elsewhere, such as on a server.
// fetch keeps their contents, in any order, and then lists the entries. Each file
// gets the content that has its hash. The caller closes the artifact.
func Gather(ctx context.Context, files ports.Files, name string, form Form, fetch func(Keep) ([]Entry, error)) (*Artifact, error) {
	var fetchErr error
	gathered, err := snapshot(ctx, files, name, form, Options{}, func(into *collector) error {
		contents := map[string]Entry{}
		var entries []Entry
		entries, fetchErr = fetch(func(content io.Reader) (string, error) {
			kept, err := into.keep(content)
			contents[kept.Hash] = kept
			return kept.Hash, err
		})
		if fetchErr != nil {
			return fetchErr
		}
		return into.addKept(entries, contents)
	})
	if fetchErr != nil && ctx.Err() == nil {
		return nil, fetchErr // it is no fault of the artifact's
	}
	return gathered, err
}

func (c *collector) addKept(entries []Entry, contents map[string]Entry) error {
	for _, entry := range entries {
		kept, found := contents[entry.Hash]
		if entry.Kind == File && !found {
			return fmt.Errorf("no content has the hash of %q", entry.Path)
		}
		entry.Size, entry.offset = kept.Size, kept.offset
		if err := c.add(entry); err != nil {
			return err
		}
	}
	return nil
}
