package release

import (
	"context"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"homeboy/domain/fault"
	"homeboy/domain/shell"
	"homeboy/domain/version"
)

// detectTargets finds, for this run, the version targets of a component that has no list of them.
func (r *release) detectTargets(ctx context.Context) error {
	if r.component.VersionTargets != nil {
		return nil
	}
	found, err := r.Versions.Search(ctx, r.dir, r.component, r.config.tagFormat(r.component))
	r.detected, r.component.VersionTargets = &found, found.Stored()
	for _, note := range found.Notes(r.component.ID) {
		r.warn("%s", note)
	}
	if len(found.Targets) > 0 {
		r.warn("%q has no version_targets, so the version is set where it was found: %s", r.component.ID, firstFew(filesOf(found.Targets)))
	}
	return err
}

func filesOf(places []version.Detected) (files []string) {
	for _, place := range places {
		files = including(files, place.File)
	}
	return files
}

// byTagsAlone is true where no file states the version, as in most Go modules.
func (r *release) byTagsAlone() bool { return len(r.component.VersionTargets) == 0 }

// currentVersion reads the targets, or else the latest tag, with all that keeps them from giving one version.
func (r *release) currentVersion(ctx context.Context) (string, []error) {
	sites, unsound := r.Versions.Current(r.dir, r.component)
	if !r.byTagsAlone() && (len(unsound) > 0 || !standsIn(sites.Version())) {
		return sites.Version(), unsound
	}
	checkout := r.checkout()
	checkout.Version = ""
	releases, err := checkout.Releases(ctx)
	if !r.byTagsAlone() && len(releases) == 0 {
		return sites.Version(), nil
	}
	if err == nil && len(releases) == 0 {
		err = fault.Invalid("version_targets", "the component %q has no version_targets, and no version tag to count from", r.component.ID).
			Hint("If a file states the version, add it: homeboy component add-version-target %s FILE PATTERN", r.component.ID).
			Hint("If tags alone are to give it, name the first: homeboy release %s 0.1.0", r.component.ID)
	}
	if err != nil {
		return "", []error{err}
	}
	return releases.Latest().Version, nil
}

// standsIn knows a version such as 2.x-dev, which some keep in the files between releases.
func standsIn(written string) bool { return strings.Contains(written, ".x") && !version.Valid(written) }

// warnOfLeftovers names what the maintainer must still change by hand.
func (r *release) warnOfLeftovers(ctx context.Context) {
	r.warnOfModulePath()
	if r.detected != nil {
		return
	}
	left := r.Versions.LeftBehind(ctx, r.dir, r.component, r.config.tagFormat(r.component), r.journal.Previous)
	for _, place := range slices.DeleteFunc(left, func(place version.Detected) bool {
		return version.Same(place.Version, r.journal.Version) || place.FinalOnly && version.IsPrerelease(r.journal.Version)
	}) {
		lagging := "--may-lag" // It will, by the time that the user adds it.
		if place.FinalOnly {
			lagging = "--final-only"
		}
		r.warn("%s still has %s after this release, because no version target covers it. To have releases set it: %s", place.File, place.Version,
			shell.Join("homeboy", "component", "add-version-target", r.component.ID, place.File, place.Pattern, lagging))
	}
}

// warnOfModulePath knows that Go fetches a second major version only from a module path that names it.
func (r *release) warnOfModulePath() {
	major, _, _ := strings.Cut(r.journal.Version, ".")
	content, err := r.Files.ReadFile(filepath.Join(r.dir, "go.mod"), version.MaxFileSize)
	if err != nil || major == "0" || major == "1" || strings.HasPrefix(r.journal.Previous, major+".") {
		return
	}
	if !regexp.MustCompile(fmt.Sprintf(`(?m)^module\s+\S*[/.]v%s\b`, major)).Match(content) {
		r.warn("Go cannot fetch %s until the module path in go.mod ends in /v%s", r.journal.Tag, major)
	}
}
