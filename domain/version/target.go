package version

import (
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"homeboy/domain/component"
	"homeboy/domain/extension"
	"homeboy/domain/fault"
	"homeboy/domain/settings"
	"homeboy/domain/textfile"
	"homeboy/ports"
)

// MaxFileSize is the most that is read of a file that holds a version.
const MaxFileSize = 4 << 20

// sizeLimit allows more for lock files, which list every dependency.
func sizeLimit(file string) int64 {
	if isLockFile(file) {
		return 16 * MaxFileSize
	}
	return MaxFileSize
}

// Target is a file and the pattern that finds a version in it. The zero Target
// finds nothing.
type Target struct {
	// File is relative to the component's folder, with forward slashes.
	File string
	// written is the pattern as the component or an extension gives it.
	written string
	pattern *regexp.Regexp
}

// Find returns the version in a file's content, or "" if there is none.
func (t Target) Find(content string) string {
	if t.pattern == nil {
		return ""
	}
	if match := t.pattern.FindStringSubmatch(searchable(content)); match != nil {
		return strings.TrimSpace(match[1])
	}
	return ""
}

// searchable is a file's content as patterns see it.
func searchable(content string) string {
	// What is damaged is searched as it is.
	if text, _, err := textfile.Open([]byte(content)); err == nil {
		content = text
	}
	return unixLines(content)
}

func fullPath(dir, file string) string {
	if file = filepath.FromSlash(file); filepath.IsAbs(file) {
		return filepath.Clean(file)
	}
	return filepath.Join(dir, file)
}

func unreadable(err error) error {
	return fault.Invalid("version_targets", "cannot read the version: %v", err).Hint("Check the component's version_targets.")
}

func unmatched(file string) error {
	return fault.Invalid("version_targets", "the version pattern matches nothing in %s", file).Hint("Check the component's version_targets.")
}

// Reader finds the versions of components.
type Reader struct {
	files      ports.FileReader
	settings   *settings.File
	extensions *extension.Registry
	history    History
}

// NewReader returns a reader.
func NewReader(files ports.FileReader, settings *settings.File, extensions *extension.Registry) *Reader {
	return &Reader{files: files, settings: settings, extensions: extensions}
}

// WithHistory returns a reader whose searches learn from a repository's earlier releases.
func (r *Reader) WithHistory(history History) *Reader {
	informed := *r
	informed.history = history
	return &informed
}

// Primary returns the target that gives a component's version, which is the zero
// Target if it has none.
func (r *Reader) Primary(of component.Component) (Target, error) {
	if len(of.VersionTargets) == 0 {
		return Target{}, nil
	}
	return r.resolve(of, of.VersionTargets[0])
}

func (r *Reader) resolve(of component.Component, stored component.VersionTarget) (Target, error) {
	if stored.Pattern == "" {
		var err error
		if stored.Pattern, err = r.defaultPattern(of, stored.File); err != nil {
			return Target{}, err
		}
	}
	if err := stored.Validate(); err != nil {
		return Target{}, fault.InvalidValue("version_targets", stored.Pattern, "the version target %s of %q %v", stored.File, of.ID, err)
	}
	pattern, err := compile(stored.Pattern)
	return Target{File: path.Clean(filepath.ToSlash(stored.File)), written: stored.Pattern, pattern: pattern}, err
}

func compile(written string) (*regexp.Regexp, error) {
	return regexp.Compile("(?m)" + strings.ReplaceAll(written, `\\`, `\`))
}

// extensionPattern asks the linked extensions, then the others.
func (r *Reader) extensionPattern(of component.Component, file string) string {
	_, _ = r.extensions.Linked(of.Extensions) // This brings in the bundled ones; a missing one only has no pattern.
	installed := r.extensions.All()
	for _, wantLinked := range []bool{true, false} {
		for _, ext := range installed {
			_, linked := of.Extensions[ext.ID]
			at := slices.IndexFunc(ext.Deploy.VersionPatterns, func(entry extension.VersionPattern) bool { return entry.Fits(file) })
			if linked == wantLinked && at >= 0 {
				return ext.Deploy.VersionPatterns[at].Pattern
			}
		}
	}
	return ""
}

// defaultPattern asks the extensions, then the settings.
func (r *Reader) defaultPattern(of component.Component, file string) (string, error) {
	if pattern := r.extensionPattern(of, file); pattern != "" {
		return pattern, nil
	}
	global, err := r.settings.Load()
	if err != nil {
		return "", err
	}
	for _, candidate := range global.Defaults.VersionCandidates {
		if candidate.File == filepath.Base(file) {
			return candidate.Pattern, nil
		}
	}
	if path.Ext(file) == ".php" {
		return firstHeader, nil
	}
	return "", fault.Invalid("version_targets", "the version target %s of %q has no pattern", file, of.ID).
		Hint("Give one with: homeboy component set %s --version-target '%s::PATTERN'", of.ID, file)
}

// Read returns the version that a target gives under a folder. It is "" for the
// zero Target, and an error if the file or the version is not there.
func (r *Reader) Read(dir string, target Target) (string, error) {
	if target.pattern == nil {
		return "", nil
	}
	file := fullPath(dir, target.File)
	content, err := r.files.ReadFile(file, MaxFileSize)
	if err != nil {
		return "", unreadable(err)
	}
	found := target.Find(string(content))
	if found == "" {
		return "", unmatched(file)
	}
	return found, nil
}
