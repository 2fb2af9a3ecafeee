package version

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"homeboy/domain/component"
	"homeboy/domain/fault"
	"homeboy/domain/textfile"
)

// Edit is a file's whole content before and after a change.
type Edit struct {
	// Path is absolute.
	Path          string
	Before, After []byte
}

// Plan is what a new version changes in a component's files.
type Plan struct {
	From, To string
	Targets  Sites
	// Edits has one entry for each file that changes, the targets first.
	Edits []Edit
	// SinceTags counts the @since placeholders that are filled.
	SinceTags int
}

// Plan works out the edits that give the component in dir a new version, and
// writes nothing. With any problem there are no edits; fault.Several makes one
// error of the problems.
func (r *Reader) Plan(dir string, of component.Component, to string) (Plan, []error) {
	sites, problems := r.Current(dir, of)
	plan := Plan{From: sites.Version(), To: to, Targets: sites}
	var files drafts
	if len(problems) == 0 {
		moving := slices.DeleteFunc(slices.Clone(sites), func(site Site) bool { return !site.takes(to) })
		problems = append(r.draftTargets(&files, moving, to), r.draftCargo(&files, sites)...)
	}
	count, sinceProblems := r.draftSince(&files, dir, of, to)
	if problems = append(problems, sinceProblems...); len(problems) > 0 {
		return plan, problems
	}
	plan.SinceTags = count
	for _, file := range files {
		if file.text != file.opened {
			plan.Edits = append(plan.Edits, Edit{Path: file.path, Before: file.before, After: file.form.Save(file.text)})
		}
	}
	return plan, nil
}

// Current reads the targets of the component in dir, with all that keeps them
// from giving one version. To have none is such a problem.
func (r *Reader) Current(dir string, of component.Component) (Sites, []error) {
	if len(of.VersionTargets) == 0 {
		return nil, []error{fault.Invalid("version_targets", "the component %q has no version_targets", of.ID).
			Hint("Add one with: homeboy component add-version-target %s FILE PATTERN", of.ID)}
	}
	sites := r.Sites(dir, of)
	return sites, sites.problems()
}

// spelling gives npm the three parts that it demands, where the version is 1.7.
func (s Site) spelling(version string) string {
	if name := filepath.Base(s.FullPath); s.mayLag && strings.Count(version, ".") == 1 && (name == "package.json" || isLockFile(name)) {
		return version + ".0"
	}
	return version
}

// takes is false where a version would reach the wrong people: a prerelease,
// or an older line's release, in the place that names the stable version.
func (s Site) takes(version string) bool {
	return !s.finalOnly || !IsPrerelease(version) && !Higher(s.Versions[0], version)
}

func (r *Reader) draftTargets(files *drafts, sites Sites, to string) (problems []error) {
	owners := make([]*draft, len(sites))
	spans, spelt := map[*draft][][2]int{}, map[*draft]string{}
	for i, site := range sites {
		file, err := r.draftOf(files, site.FullPath)
		if err != nil {
			return []error{fault.Invalid("version_targets", "cannot rewrite %s: %v", site.FullPath, err)}
		}
		owners[i], spans[file] = file, append(spans[file], versionSpans(site.pattern, file.text)...)
		spelt[file] = site.spelling(to)
	}
	for file, places := range spans {
		file.replace(places, spelt[file])
	}
	for i, site := range sites {
		text := owners[i].text
		again := versionSpans(site.pattern, text)
		if len(again) != site.MatchCount || slices.ContainsFunc(again, func(span [2]int) bool { return text[span[0]:span[1]] != spelt[owners[i]] }) {
			problems = append(problems, fault.Invalid("version_targets", "the pattern %s would not read %s back from %s", site.Pattern, to, site.File).
				Hint("Let its group take the whole version, as (%s) does.", anyVersion))
		}
	}
	return problems
}

// draft is a file that is being edited in memory.
type draft struct {
	// real tells two names of one file apart from two files.
	path, real   string
	before       []byte
	form         textfile.Form
	opened, text string
}

type drafts []*draft

// draftOf returns the draft of a file, which it adds if there is none yet.
func (r *Reader) draftOf(files *drafts, path string) (*draft, error) {
	resolved, err := r.files.RealPath(path)
	if err != nil {
		return nil, err
	}
	if at := slices.IndexFunc(*files, func(file *draft) bool { return file.real == resolved }); at >= 0 {
		return (*files)[at], nil
	}
	data, err := r.files.ReadFile(path, sizeLimit(path))
	if err != nil {
		return nil, err
	}
	text, form, err := textfile.Open(data)
	if err != nil {
		return nil, err
	}
	file := &draft{path: path, real: resolved, before: data, form: form, opened: text, text: text}
	*files = append(*files, file)
	return file, nil
}

// replace puts the version in each span, and returns how many there were.
// Spans that overlap count as one.
func (d *draft) replace(spans [][2]int, version string) (count int) {
	slices.SortFunc(spans, func(a, b [2]int) int { return cmp.Compare(a[0], b[0]) })
	var edited strings.Builder
	done := 0
	for _, span := range spans {
		if span[0] >= done {
			edited.WriteString(d.text[done:span[0]] + version)
			done, count = span[1], count+1
		}
	}
	d.text = edited.String() + d.text[done:]
	return count
}
