package auditbaseline

import (
	"errors"
	"path/filepath"

	"homeboy/domain/baseline"
	"homeboy/domain/catalog"
	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
)

const (
	section = "baselines"
	check   = "audit"
)

// layout is one of the two ways to store a baseline.
type layout struct {
	file               string
	id, count, entries string
	// shared says that the baseline is one part of its file, with its figures under "metadata".
	shared bool
}

func inRepositoryFile() layout {
	return layout{file: catalog.RepositoryFile, id: "context_id", count: "item_count", entries: "known_fingerprints", shared: true}
}

func inOwnFile() layout {
	return layout{file: ".homeboy/audit-baseline.json", id: "component_id", count: "findings_count", entries: "known_findings"}
}

func (l layout) path(root string) string { return filepath.Join(root, filepath.FromSlash(l.file)) }

func (l layout) record(document jsondoc.Value) jsondoc.Value {
	if l.shared {
		return document.Get(section, check)
	}
	return document
}

func (l layout) withRecord(document, record jsondoc.Value) jsondoc.Value {
	if l.shared {
		return document.With(section, document.Get(section).With(check, record))
	}
	return record
}

// errDamaged marks a baseline that saving may replace.
var errDamaged = errors.New("is damaged")

func damaged(path string, code fault.Code, cause error) error {
	return fault.New(code, "the audit baseline in %s %w: %w", path, errDamaged, cause).With(fault.Details{"path": path}).
		Hint("Restore it from git, save a new one with --baseline, or run with --ignore-baseline.")
}

// parse returns nil if the file holds no baseline.
func (l layout) parse(path string, content []byte) (*Baseline, error) {
	document, err := jsondoc.Parse(content)
	if err != nil && l.shared {
		// The file holds more than the baseline, so it is not for saving to replace.
		_, err = baseline.Parse(path, content, check)
		return nil, err
	}
	if err != nil {
		return nil, damaged(path, fault.ConfigInvalidJSON, err)
	}
	record := l.record(document)
	if l.shared && record.IsNull() {
		_, err = baseline.Parse(path, content, check)
		return nil, err
	}
	var format int
	if record.Get("format").Decode(&format) == nil && format > baseline.Format {
		return nil, fault.InvalidValue("format", record.Get("format").Text(), "the audit baseline in %s has format %d, and this Homeboy reads up to %d", path, format, baseline.Format).
			Hint("Upgrade Homeboy, or run with --ignore-baseline.")
	}
	found := &Baseline{layout: l, createdAt: record.Get("created_at").Text(), Counted: format == baseline.Format, Count: len(record.Get(l.entries).Items())}
	if record.Get(l.entries).Decode(&found.Entries) != nil || found.Entries == nil {
		return nil, damaged(path, fault.ConfigInvalidValue, errors.New(l.entries+" must be a list of strings"))
	}
	if record.Get(l.count).Decode(&found.Count) != nil || record.Get("format").Decode(&format) != nil {
		return nil, damaged(path, fault.ConfigInvalidValue, errors.New(l.count+" and format must be whole numbers"))
	}
	return found, nil
}
