package target

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"path"
	"strconv"

	"homeboy/ports"
)

// MaxFetch is the size of the largest file that Fetch brings.
const MaxFetch = 64 << 20

// Fetch brings live files, one at a time, to receive. A file's content is nil if
// it is a link, is over MaxFetch bytes, or has changed since it was listed.
func (s *State) Fetch(ctx context.Context, host ports.Host, names []string, receive func(name string, content []byte) error) error {
	talk := newConversation(host, versionScripts())
	defer talk.hangUp()
	for _, name := range names {
		reply, err := talk.ask(ctx, call("show_file", "content", path.Join(s.Place.Dir, name), strconv.Itoa(MaxFetch)))
		if err != nil {
			return err
		}
		content := append([]byte{}, reply.text("content")...)
		if hashOf(content) != s.live.entries[name].content {
			content = nil
		}
		if err := receive(name, content); err != nil {
			return err
		}
	}
	return nil
}

// Record is the listing of the live release, as it was deployed.
type Record struct {
	files listing
}

// Paths lists the record's files and links, in no order.
func (r Record) Paths() []string {
	var names []string
	for name, is := range r.files {
		if is.hasContent() {
			names = append(names, name)
		}
	}
	return names
}

// Holds reports whether a file was deployed with exactly this content.
func (r Record) Holds(name string, content []byte) bool {
	return r.files[name].sameContent(item{kind: regular, content: hashOf(content)})
}

func hashOf(content []byte) string {
	sum := sha256.Sum256(content)
	return hex.EncodeToString(sum[:])
}
