package transfer

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"path/filepath"

	"homeboy/ports"
)

// localSide is this machine.
type localSide struct {
	station ports.Workstation
	files   ports.Files
	builder ports.TreeBuilder
}

func (c *Copier) here() localSide {
	return localSide{station: c.Station, files: c.Files, builder: c.Builder}
}

func (l localSide) look(_ context.Context, typed string) (spot, error) {
	full := l.station.Abs(typed)
	found := spot{kind: absent, path: full, resolved: full, name: filepath.Base(full)}
	info, err := l.files.Stat(full)
	if errors.Is(err, fs.ErrNotExist) {
		return found, nil
	}
	if err != nil {
		return found, err
	}
	found.kind = kindOf(info.Mode())
	found.resolved, err = l.files.RealPath(full)
	return found, err
}

func kindOf(mode fs.FileMode) kind {
	switch mode.Type() {
	case 0:
		return file
	case fs.ModeDir:
		return folder
	case fs.ModeSymlink:
		return link
	default:
		return special
	}
}

func (localSide) inside(folder, name string) string { return filepath.Join(folder, name) }

func (l localSide) measure(ctx context.Context, source spot, skip excludes) (total int64) {
	// What cannot be read is reported when it is sent.
	_ = l.walk(source.resolved, ".", skip, func(_ string, e entry) error {
		if e.kind == file {
			total += e.size
		}
		return ctx.Err()
	})
	return total
}

func (l localSide) send(_ context.Context, source spot, skip excludes, to emit) error {
	return l.walk(source.resolved, ".", skip, func(full string, e entry) error { return l.sendEntry(full, e, to) })
}

func (l localSide) sendOnly(_ context.Context, source spot, wanted []entry, to emit) error {
	for _, e := range wanted {
		full := filepath.Join(source.resolved, e.name)
		info, err := l.files.Lstat(full) // It may have changed since it was listed.
		if err == nil {
			err = l.sendEntry(full, entryFor(e.name, info), to)
		} else if errors.Is(err, fs.ErrNotExist) {
			continue
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (l localSide) sendEntry(full string, e entry, to emit) (err error) {
	switch e.kind {
	case file:
		return l.sendFile(full, e, to)
	case link:
		if e.linkText, err = l.files.Readlink(full); err != nil {
			return err
		}
	default:
	}
	return to(e)
}

func entryFor(name string, info fs.FileInfo) entry {
	return entry{name: name, kind: kindOf(info.Mode()), mode: info.Mode(), modified: info.ModTime(), size: info.Size()}
}

// sendFile sends a growing file, such as a log, at the size that it had.
func (l localSide) sendFile(full string, e entry, to emit) error {
	opened, err := l.files.Open(full)
	if err != nil {
		return err
	}
	defer opened.Close()
	rest := &io.LimitedReader{R: opened, N: e.size}
	e.content = rest
	if err := to(e); err != nil || rest.N == 0 {
		return err
	}
	return fmt.Errorf("%s shrank while it was read", full)
}

func (l localSide) walk(full, name string, skip excludes, visit func(full string, e entry) error) error {
	if skip.match(name) {
		return nil
	}
	info, err := l.files.Lstat(full)
	if err != nil {
		return err
	}
	e := entryFor(name, info)
	if err := visit(full, e); err != nil || e.kind != folder {
		return err
	}
	children, err := l.files.ReadDir(full)
	if err != nil {
		return err
	}
	for _, child := range children {
		if err := l.walk(filepath.Join(full, child.Name()), path.Join(name, child.Name()), skip, visit); err != nil {
			return err
		}
	}
	return nil
}
