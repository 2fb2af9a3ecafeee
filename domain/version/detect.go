package version

import (
	"context"
	"fmt"
	"path"
	"slices"
	"strings"

	"homeboy/domain/component"
	"homeboy/domain/settings"
	"homeboy/ports"
)

// Detected is a file in which a component states its own version.
type Detected struct {
	component.VersionTarget

	Version string `json:"version"`
}

// Findings is what a search learnt of where a component's version stands.
type Findings struct {
	// Targets are the places that a release should set. The first gives the version.
	Targets []Detected
	// Differing are manifests that state another version, and are left alone.
	Differing []Detected
	// LatestTag is the component's highest version tag, if it has any.
	LatestTag Tag
}

// Stored gives the targets as a component keeps them.
func (f Findings) Stored() (targets []component.VersionTarget) {
	for _, found := range f.Targets {
		targets = append(targets, found.VersionTarget)
	}
	return targets
}

// Notes say which manifests were passed over, and why.
func (f Findings) Notes(componentID string) (notes []string) {
	instead := "the latest tag is " + f.LatestTag.Name
	if len(f.Targets) > 0 {
		instead = f.Targets[0].File + " has " + f.Targets[0].Version
	}
	for _, other := range f.Differing {
		notes = append(notes, fmt.Sprintf("%s is no version target of %q: it has %s, but %s", other.File, componentID, other.Version, instead))
	}
	return notes
}

// Lack says why there are no targets, or is empty if there are some.
func (f Findings) Lack() string {
	if len(f.Targets) > 0 {
		return ""
	}
	if f.LatestTag.Name != "" {
		return "no file states the version, so the tags give it (the latest is " + f.LatestTag.Name + ")"
	}
	return "no version was found in a plugin or theme header, a manifest, a version file or a tag"
}

// Search looks for a component's version in its folder.
type Search struct {
	Files ports.FileReader
	// History, if not nil, tells the places that move with each release from
	// those that hold the same number by chance.
	History History
	// Candidates is the setting version_candidates.
	Candidates []settings.VersionCandidate
	// Owner tells the component's tags. The search adds the folder's name and the version.
	Owner TagOwner
}

// Detect is a Search that asks git nothing. Targets must agree, so those that
// differ from the first are returned apart.
func Detect(files ports.FileReader, dir string, candidates []settings.VersionCandidate) (targets, differing []Detected) {
	found := Search{Files: files, Candidates: candidates}.In(context.Background(), dir)
	return found.Targets, found.Differing
}

// In searches a folder. What cannot be read states no version.
func (s Search) In(ctx context.Context, dir string) Findings {
	folder := s.open(ctx, dir)
	stated := folder.manifests(s.Candidates)
	if len(stated) > 0 && Valid(stated[0].Version) {
		folder.learnTags(ctx, stated[0].Version)
	} else {
		folder.learnTags(ctx, "")
	}
	current, found := folder.tags.Latest().Version, Findings{LatestTag: folder.tags.Latest()}
	if main, has := folder.mainPlace(ctx, stated); has {
		if found.Targets = []Detected{main}; Valid(main.Version) {
			current = main.Version
		}
	}
	if current != "" {
		found.Targets, found.Differing = folder.placesOf(ctx, current, found.Targets, stated)
	}
	return found
}

// mainPlace picks the place that gives the version. There is none if tags alone do.
func (f *folder) mainPlace(ctx context.Context, stated []Detected) (Detected, bool) {
	latest := f.tags.Latest().Version
	// Tools that take the version from the tag leave 0.0.0 in the manifest.
	unset := func(place Detected) bool {
		return latest != "" && strings.HasPrefix(place.Version, "0.0.0") && !isWordPressHeader(place)
	}
	stated = slices.DeleteFunc(slices.Clone(stated), unset)
	for _, place := range stated {
		if isWordPressHeader(place) || Same(place.Version, latest) || !f.forgotten(ctx, place) {
			return place, true
		}
	}
	for _, place := range f.conventionalPlaces() {
		if record := f.recordOf(ctx, place); !unset(place) && !Higher(f.tags.Final().Latest().Version, place.Version) && (record.moved > 0 || !record.known) {
			return place, true
		}
	}
	// A package.json that never moves, beside code in another language, only holds that code's tools.
	if len(stated) == 0 || stated[0].File == "package.json" && f.hasAny("go.mod", "Cargo.toml", "pyproject.toml", "setup.py") {
		return Detected{}, false
	}
	return stated[0], true
}

// placesOf adds to the targets every other place that a release should set.
func (f *folder) placesOf(ctx context.Context, current string, targets, stated []Detected) (all, differing []Detected) {
	add := func(places ...Detected) {
		for _, place := range places {
			if !slices.ContainsFunc(targets, func(other Detected) bool { return f.overlap(place, other) }) {
				place.MayLag = place.MayLag || !place.FinalOnly && place.Version != current
				targets = append(targets, place)
			}
		}
	}
	for _, place := range stated {
		if Same(place.Version, current) || f.keptInStep(ctx, place) {
			add(place)
		} else {
			differing = append(differing, place)
		}
	}
	add(f.stableTags(stated)...)
	add(f.copies(ctx, current)...)
	add(f.lockFiles(targets)...)
	add(f.siblingRanges(targets, current)...)
	// The first target gives the version, so one that can hold any version leads.
	if lead := slices.IndexFunc(targets, func(place Detected) bool { return !place.MayLag && !place.FinalOnly }); lead > 0 {
		targets = slices.Concat(targets[lead:lead+1], targets[:lead], targets[lead+1:])
	}
	return targets, differing
}

func isWordPressHeader(place Detected) bool {
	return path.Ext(place.File) == ".php" || path.Base(place.File) == "style.css"
}

// Search looks for the version of the component in dir, whose tags have a format if it is not empty.
func (r *Reader) Search(ctx context.Context, dir string, of component.Component, tagFormat string) (Findings, error) {
	global, err := r.settings.Load()
	if err != nil {
		return Findings{}, err
	}
	return Search{
		Files: r.files, History: r.history, Candidates: global.Defaults.VersionCandidates,
		Owner: TagOwner{Format: tagFormat, Names: []string{of.ID}},
	}.In(ctx, dir), nil
}

// LeftBehind finds the places that hold the version of the component in dir, and that none of its targets covers.
func (r *Reader) LeftBehind(ctx context.Context, dir string, of component.Component, tagFormat, current string) []Detected {
	folder := Search{Files: r.files, History: r.history, Owner: TagOwner{Format: tagFormat, Names: []string{of.ID}}}.open(ctx, dir)
	folder.lag = 20 // What one release left behind, the next should still name.
	folder.learnTags(ctx, current)
	places, _ := folder.placesOf(ctx, current, nil, folder.manifests(nil))
	sites := r.Sites(dir, of)
	return slices.DeleteFunc(places, func(place Detected) bool {
		return !slices.ContainsFunc(folder.spans(place), func(span [2]int) bool { return !sites.cover(fullPath(dir, place.File), span[0], span[1]) })
	})
}
