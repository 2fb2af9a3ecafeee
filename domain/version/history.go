package version

import (
	"context"
	"slices"
	"strings"

	"homeboy/ports"
)

// History is what a search asks of git.
type History interface {
	ports.GitFiles
	ports.GitAllTags
	Tags(ctx context.Context, dir string) ([]ports.GitTag, error)
}

// learnTags finds none outside a repository.
func (f *folder) learnTags(ctx context.Context, current string) {
	if f.owner.Version = current; f.history == nil {
		return
	}
	reachable, _ := f.history.Tags(ctx, f.dir)
	f.tags = f.owner.Releases(reachable, func() []ports.GitTag {
		all, _ := f.history.AllTags(ctx, f.dir)
		return all
	})
}

// versionAt gives what a place held at a tag, or "" if it was not there.
func (f *folder) versionAt(ctx context.Context, place Detected, tag Tag) string {
	key := fileAt{place.File, tag.Commit}
	if _, known := f.texts[key]; !known {
		data, _ := f.history.FileAt(ctx, f.dir, tag.Commit, place.File) // It may be younger than the tag.
		f.texts[key] = searchable(string(data))
	}
	text := f.texts[key]
	if spans := spansOf(place.Pattern, text); len(spans) > 0 {
		return text[spans[0][0]:spans[0][1]]
	}
	return ""
}

// record is how a place fared in the two releases before the version that it holds.
type record struct {
	// known is false if there was no such release, or the place was not in the later one.
	known bool
	// moved counts the releases in a row, from the later one, whose version it held.
	moved int
	// still is true if it held its present version even then.
	still bool
}

func (f *folder) releasesBefore(version string) Tags {
	const looked = 2
	earlier := slices.DeleteFunc(f.tags.Final(), func(tag Tag) bool { return !Higher(version, tag.Version) })
	earlier = slices.CompactFunc(earlier, func(a, b Tag) bool { return Same(a.Version, b.Version) })
	return earlier[:min(len(earlier), looked)]
}

func (f *folder) recordOf(ctx context.Context, place Detected) (past record) {
	for i, tag := range f.releasesBefore(place.Version) {
		held := f.versionAt(ctx, place, tag)
		if i == 0 {
			past.known, past.still = held != "", held == place.Version
		}
		if !Same(held, tag.Version) {
			break
		}
		past.moved++
	}
	return past
}

// forgotten reports whether a manifest kept its present version through the last two releases.
func (f *folder) forgotten(ctx context.Context, place Detected) bool {
	const releases = 2
	final := f.tags.Final()
	return len(final) >= releases &&
		!slices.ContainsFunc(final[:releases], func(tag Tag) bool { return f.versionAt(ctx, place, tag) != place.Version })
}

// heldItsTag reports whether a place got its present version with the release of that version.
func (f *folder) heldItsTag(ctx context.Context, place Detected) bool {
	tag, released := f.tags.Of(place.Version)
	past := f.recordOf(ctx, place)
	return released && f.versionAt(ctx, place, tag) == place.Version && (past.moved > 0 || !past.known && f.lag > 1)
}

// keptInStep reports whether a manifest had the version of one of the last releases, and not by chance.
func (f *folder) keptInStep(ctx context.Context, place Detected) bool {
	const looked = 3
	final := f.tags.Final()
	return slices.ContainsFunc(final[:min(len(final), looked)], func(tag Tag) bool {
		place.Version = tag.Version
		// Round numbers such as 1.0.0 are where every manifest starts.
		return Same(f.versionAt(ctx, place, tag), tag.Version) && (!strings.HasSuffix(tag.Version, ".0") || f.recordOf(ctx, place).moved > 0)
	})
}
