package settings

import (
	"context"
	"errors"
	"io/fs"
	"path/filepath"
	"sync"

	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/domain/shape"
	"homeboy/ports"
)

const (
	maxFileSize = 8 << 20
	fileMode    = 0o644
)

// File is the global homeboy.json, which need not exist.
type File struct {
	workstation ports.Workstation
	files       ports.Files
	load        func() (Settings, error)
}

// NewFile returns the settings file of a workstation.
func NewFile(workstation ports.Workstation, files ports.Files) *File {
	f := &File{workstation: workstation, files: files}
	f.load = sync.OnceValues(f.Reload)
	return f
}

// Path returns where the file is.
func (f *File) Path() string { return filepath.Join(f.workstation.ConfigDir, "homeboy.json") }

// Load returns the settings as they were at its first call, with defaults
// filled in and the environment applied.
func (f *File) Load() (Settings, error) { return f.load() }

// Reload is Load for what another process may have changed since.
func (f *File) Reload() (Settings, error) {
	_, stored, err := f.read()
	if err != nil {
		return Settings{}, err
	}
	if stored, err = applyEnvironment(f.workstation, stored); err != nil {
		return Settings{}, err
	}
	return f.decode(stored)
}

// SavedStorageBackend returns the back end that is chosen when the environment has no say.
func (f *File) SavedStorageBackend() (string, error) {
	_, stored, err := f.read()
	return withDefaults(stored).Get("storage", "backend").Text(), err
}

// SetStorageBackend stores the choice of back end, and changes nothing else.
func (f *File) SetStorageBackend(ctx context.Context, name string) error {
	return f.edit(ctx, func(stored jsondoc.Value) (jsondoc.Value, error) {
		return stored.Set(jsondoc.Pointer{"storage", "backend"}, jsondoc.NewString(name))
	})
}

// read returns the file's bytes, nil if there is no file, and its document.
// The bytes come even with the error that they are not JSON.
func (f *File) read() (original []byte, stored jsondoc.Value, err error) {
	original, err = f.files.ReadFile(f.Path(), maxFileSize)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, jsondoc.NewObject(), nil
	}
	if errors.Is(err, ports.ErrTooLarge) {
		return nil, stored, fault.InvalidValue("settings", f.Path(), "%s is larger than the limit of %d MiB", f.Path(), maxFileSize>>20).
			With(fault.Details{"path": f.Path()}).Hint("Shorten the file, or move it away to start from the defaults.")
	}
	if err != nil {
		return nil, stored, fault.IO("read "+f.Path(), err)
	}
	stored, err = jsondoc.Parse(original)
	if err == nil && stored.Kind() != jsondoc.Object {
		line, column := stored.Position(original)
		err = &jsondoc.SyntaxError{Line: line, Column: column, Problem: "expected an object, not " + stored.Kind().String()}
	}
	if err != nil {
		return original, stored, fault.New(fault.ConfigInvalidJSON, "cannot read %s: %w", f.Path(), err).
			With(fault.Details{"path": f.Path(), "error": err.Error()}).
			Hint("Mend the file, or move it to the backups and start afresh with: homeboy config reset")
	}
	return original, shape.Of[Settings]().Respell(stored), nil
}

// decode checks types and choices. Other rules are left to whatever uses the
// value, so that one odd setting does not stop every command.
func (f *File) decode(stored jsondoc.Value) (Settings, error) {
	var decoded Settings
	layout := shape.Of[Settings]()
	err := layout.Decode(withDefaults(stored), &decoded)
	if err == nil {
		err = layout.Validate(only(stored, "secrets", "output"))
	}
	if mismatch, ok := errors.AsType[*shape.MismatchError](err); ok {
		return Settings{}, fault.InvalidValue(mismatch.Path, mismatch.Value.Text(), "in %s, %w", f.Path(), err).
			Hint("To bring back the default, run: homeboy config remove %s", pointerTo(mismatch))
	}
	return decoded, err
}

// edit changes the file under its lock, so that parallel edits all count.
func (f *File) edit(ctx context.Context, change func(jsondoc.Value) (jsondoc.Value, error)) error {
	unlock, err := f.lock(ctx)
	if err != nil {
		return err
	}
	defer unlock()

	original, stored, err := f.read()
	if err != nil {
		return err
	}
	if stored, err = change(stored); err != nil {
		return err
	}
	return f.write(original, stored)
}

func (f *File) lock(ctx context.Context) (unlock func(), err error) {
	ctx, cancel := context.WithTimeout(ctx, ports.StoreWait)
	defer cancel()
	unlock, err = f.files.Lock(ctx, f.Path())
	if errors.Is(err, context.DeadlineExceeded) {
		return nil, fault.IO("lock "+f.Path(), ports.ErrStoreBusy).Hint("Try again when the other homeboy has finished.")
	}
	return unlock, err
}

// write keeps the layout of the original, if there is one.
func (f *File) write(original []byte, stored jsondoc.Value) (err error) {
	text := stored.Pretty()
	if original != nil {
		if text, err = jsondoc.Rewrite(original, stored); err != nil {
			return err
		}
	}
	// A deep pointer and a deep value can each be within the limits, yet not together.
	if _, err := jsondoc.Parse(text); err != nil || len(text) > maxFileSize {
		return fault.Invalid("value", "the settings would be larger than %d MiB or nested more than %d deep", maxFileSize>>20, jsondoc.MaxDepth)
	}
	if err := f.files.WriteFile(f.Path(), text, fileMode); err != nil {
		return fault.IO("write "+f.Path(), err)
	}
	return nil
}
