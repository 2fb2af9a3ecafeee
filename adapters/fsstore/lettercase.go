package fsstore

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"homeboy/adapters/internal/staging"
	"homeboy/ports"
)

// exactNames returns nil where the filesystem tells names apart by letter case.
// Elsewhere, as on macOS and Windows, opening shop.json may give Shop.json, so
// it returns the names as they are really spelled.
func (f *folder) exactNames(kind ports.Kind) (map[string]bool, error) {
	exact, known := f.spellings[kind]
	if !known && ignoresCase(f.dir(kind)) {
		names, err := f.names(kind)
		if err != nil {
			return nil, err
		}
		exact = make(map[string]bool, len(names))
		for _, name := range names {
			exact[name] = true
		}
	}
	f.spellings[kind] = exact
	return exact, nil
}

func ignoresCase(dir string) bool {
	return sameFile(dir, filepath.Join(filepath.Dir(dir), strings.ToUpper(filepath.Base(dir))))
}

func sameFile(one, other string) bool {
	first, err := os.Stat(one)
	if err != nil {
		return false
	}
	second, err := os.Stat(other)
	return err == nil && os.SameFile(first, second)
}

// checkNames refuses a new record that would share its file with another.
func (f *folder) checkNames(changes []staging.Change) error {
	byKind := map[ports.Kind][]staging.Change{}
	for _, change := range changes {
		byKind[change.Kind] = append(byKind[change.Kind], change)
	}
	for kind, changes := range byKind {
		if err := os.MkdirAll(f.dir(kind), 0o755); err != nil {
			return err
		}
		if ignoresCase(f.dir(kind)) {
			if err := f.checkTwins(kind, changes); err != nil {
				return err
			}
		}
	}
	return nil
}

func (f *folder) checkTwins(kind ports.Kind, changes []staging.Change) error {
	names, err := f.names(kind)
	if err != nil {
		return err
	}
	owners, freed := map[string]string{}, map[string]bool{}
	for _, name := range names {
		owners[strings.ToLower(name)] = name
	}
	for _, change := range changes {
		if change.Deleted {
			freed[strings.ToLower(change.ID+extension)] = true
		}
	}
	for _, change := range changes {
		if change.Existed {
			continue
		}
		name := change.ID + extension
		folded := strings.ToLower(name)
		if owner, taken := owners[folded]; taken && !freed[folded] {
			return change.Refuse(fmt.Sprintf("this filesystem cannot tell %s from %s", name, owner))
		}
		// macOS also ignores how an accent is composed.
		if _, err := os.Lstat(f.Locate(change.Key)); err == nil && !freed[folded] {
			return change.Refuse(fmt.Sprintf("this filesystem cannot tell %s from another record's file", name))
		}
		owners[folded], freed[folded] = name, false
	}
	return nil
}
