package transfer

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"io"
	"path/filepath"
)

func (l localSide) list(ctx context.Context, source spot, skip excludes) (listed []entry, err error) {
	err = l.walk(source.resolved, ".", skip, func(_ string, e entry) error {
		listed = append(listed, e)
		return ctx.Err()
	})
	return listed, err
}

func (l localSide) describe(ctx context.Context, root spot, names []string) (map[string]entry, error) {
	found := make(map[string]entry, len(names))
	for _, name := range names {
		if info, err := l.files.Lstat(filepath.Join(root.resolved, name)); err == nil {
			found[name] = entryFor(name, info)
		}
	}
	return found, ctx.Err()
}

func (l localSide) digest(ctx context.Context, root spot, entries []entry) (map[string]string, error) {
	digests, buffer := make(map[string]string, len(entries)), make([]byte, bufferSize)
	for at := 0; at < len(entries) && ctx.Err() == nil; at++ {
		e := entries[at]
		if digest, err := l.digestOne(filepath.Join(root.resolved, e.name), e.kind, buffer); err == nil {
			digests[e.name] = digest
		}
	}
	return digests, ctx.Err()
}

func (l localSide) digestOne(full string, of kind, buffer []byte) (string, error) {
	if of == link {
		return l.files.Readlink(full)
	}
	opened, err := l.files.Open(full)
	if err != nil {
		return "", err
	}
	defer opened.Close()
	sum := sha256.New()
	_, err = io.CopyBuffer(sum, struct{ io.Reader }{opened}, buffer)
	return hex.EncodeToString(sum.Sum(nil)), err
}
