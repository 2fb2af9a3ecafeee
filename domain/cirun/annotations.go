package cirun

import (
	"context"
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

// leftAnnotations returns those that a command's scripts left in a folder.
func (r *run) leftAnnotations(dir string) (all []cireport.Annotation) {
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
	return all
}

// annotate passes on the annotations of a command that worked in dir. Errors go first, since a step shows ten of each level.
func (r *run) annotate(ctx context.Context, dir string, all []cireport.Annotation) []cireport.Annotation {
	top := r.topOf(ctx, dir)
	for i, found := range all {
		all[i].File = r.fromTop(top, dir, found.File)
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
	return found, err
}

// fromTop gives a file's path in the repository, by which alone GitHub finds it.
func (r *run) fromTop(top, dir, file string) string {
	full := file
	if !filepath.IsAbs(file) {
		full = filepath.Join(dir, file)
		if file == "" || !r.exists(full) && r.exists(filepath.Join(top, file)) {
			return file
		}
	}
	for _, pair := range [][2]string{{top, full}, {r.realPath(top), r.realPath(full)}} {
		if relative, inside := fspath.Within(pair[0], pair[1]); inside {
			return relative
		}
	}
	return file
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
