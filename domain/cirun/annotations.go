package cirun

import (
	"encoding/json"
	"path/filepath"
	"slices"
	"strings"

	"homeboy/domain/cireport"
	"homeboy/domain/fspath"
	"homeboy/domain/textfile"
	"homeboy/ports"
)

const (
	maxAnnotationBytes = 64 << 20
	// maxAnnotations is for each command, and far more than GitHub shows.
	maxAnnotations = 500
)

// annotate passes on the annotations that a command left in a folder, errors first, and returns them all.
func (r *run) annotate(dir string) (all []cireport.Annotation) {
	entries, err := r.Files.ReadDir(dir)
	if err != nil {
		r.say(ports.LevelWarning, "Cannot read the annotations: %v", err)
	}
	for _, entry := range entries {
		if filepath.Ext(entry.Name()) != ".json" {
			continue
		}
		found, err := r.readAnnotations(filepath.Join(dir, entry.Name()))
		if err != nil {
			r.say(ports.LevelWarning, "Cannot read the annotations in %s: %v", entry.Name(), err)
			continue
		}
		all = append(all, found...)
	}
	order := []ports.Level{ports.LevelError, ports.LevelWarning, ports.LevelNotice}
	slices.SortStableFunc(all, func(a, b cireport.Annotation) int {
		return slices.Index(order, levelOf(a)) - slices.Index(order, levelOf(b))
	})
	for _, found := range all[:min(len(all), maxAnnotations)] {
		r.Workflow.Annotate(ports.Annotation{
			Level: levelOf(found), Message: found.Message, Title: strings.TrimSpace(found.Source + " " + found.Code), File: found.File, Line: found.Line,
		})
	}
	if len(all) > maxAnnotations {
		r.say(ports.LevelNotice, "Only the first %d of %d annotations are shown.", maxAnnotations, len(all))
	}
	return all
}

func (r *run) readAnnotations(path string) (found []cireport.Annotation, err error) {
	data, err := r.Files.ReadFile(path, maxAnnotationBytes)
	if err != nil {
		return nil, err
	}
	text, err := textfile.Decode(data)
	if err != nil || strings.TrimSpace(text) == "" {
		return nil, err
	}
	err = json.Unmarshal([]byte(r.secrets.Hide(text)), &found)
	for i, annotation := range found {
		// GitHub finds a file only by its path in the repository.
		if relative, inside := fspath.Within(r.Station.WorkDir, annotation.File); inside {
			found[i].File = relative
		}
	}
	return found, err
}

func levelOf(annotation cireport.Annotation) ports.Level {
	switch strings.ToLower(annotation.Severity) {
	case "error":
		return ports.LevelError
	case "info", "notice", "note":
		return ports.LevelNotice
	}
	return ports.LevelWarning
}
