package version

import (
	"cmp"
	"errors"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"homeboy/domain/component"
	"homeboy/domain/extension"
	"homeboy/domain/fault"
	"homeboy/ports"
)

const defaultPlaceholders = `0\.0\.0|NEXT|TBD|TODO|UNRELEASED|x\.x\.x`

// draftSince fills the @since placeholders that the linked extensions ask for.
func (r *Reader) draftSince(files *drafts, dir string, of component.Component, to string) (count int, problems []error) {
	linked, err := r.extensions.Linked(of.Extensions)
	if err != nil {
		return 0, []error{err}
	}
	for _, ext := range linked {
		if ext.Deploy.SinceTag == nil {
			continue
		}
		placeholders := cmp.Or(ext.Deploy.SinceTag.PlaceholderPattern, defaultPlaceholders)
		pattern, err := regexp.Compile(`@since\s+(` + placeholders + `)`)
		if err != nil {
			problems = append(problems, fault.Invalid("since_tag", "the placeholder_pattern of the extension %q does not compile: %v", ext.ID, err))
			continue
		}
		pattern.Longest()
		paths, unlisted := r.sources(dir, *ext.Deploy.SinceTag)
		problems = append(problems, unlisted...)
		for _, path := range paths {
			filled, err := r.fillSince(files, path, pattern, to)
			if count += filled; err != nil {
				problems = append(problems, fault.Invalid("since_tag", "cannot fill the @since tags of %s: %v", path, err))
			}
		}
	}
	return count, problems
}

func (r *Reader) fillSince(files *drafts, path string, pattern *regexp.Regexp, to string) (int, error) {
	data, err := r.files.ReadFile(path, MaxFileSize)
	if errors.Is(err, ports.ErrTooLarge) { // Source of that size is generated.
		return 0, nil
	}
	if err != nil || !pattern.MatchString(searchable(string(data))) {
		return 0, err
	}
	file, err := r.draftOf(files, path)
	if err != nil {
		return 0, err
	}
	// NEXT is no placeholder in NEXTGEN, nor 0.0.0 in 0.0.0.1.
	goesOn := regexp.MustCompile(`^(?:\w|\.\d)`)
	spans := slices.DeleteFunc(versionSpans(pattern, file.text), func(span [2]int) bool { return goesOn.MatchString(file.text[span[1]:]) })
	return file.replace(spans, to), nil
}

// sources lists the files under dir that have one of the suffixes. Links are
// not followed, as they may lead out of the component.
func (r *Reader) sources(dir string, tag extension.SinceTag) (paths []string, problems []error) {
	entries, err := r.files.ReadDir(dir)
	if err != nil {
		return nil, []error{fault.Invalid("since_tag", "cannot look for @since tags: %v", err)}
	}
	skipped := []string{"vendor", "node_modules", "build", "dist", "tests", ".git"}
	for _, entry := range entries {
		path := filepath.Join(dir, entry.Name())
		fits := func(suffix string) bool { return strings.HasSuffix(path, "."+strings.TrimPrefix(suffix, ".")) }
		switch {
		case entry.IsDir() && !slices.Contains(skipped, entry.Name()):
			below, unlisted := r.sources(path, tag)
			paths, problems = append(paths, below...), append(problems, unlisted...)
		case entry.Type().IsRegular() && slices.ContainsFunc(tag.Extensions, fits):
			paths = append(paths, path)
		}
	}
	return paths, problems
}
