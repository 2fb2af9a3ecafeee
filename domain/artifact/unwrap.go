package artifact

import (
	"regexp"
	"slices"
	"strings"

	"homeboy/domain/version"
)

// unwrap drops an archive's single top folder if that is plainly a wrapper, and
// returns its name.
func (a *Artifact) unwrap(options Options) string {
	top := a.onlyFolder()
	if top == "" || !a.wrappedIn(top, options) {
		return ""
	}
	prefix := top + "/"
	a.Entries = slices.DeleteFunc(a.Entries, func(entry Entry) bool { return !strings.HasPrefix(entry.Path, prefix) })
	for i := range a.Entries {
		a.Entries[i].Path = a.Entries[i].Path[len(prefix):]
	}
	return top
}

// onlyFolder names the folder that holds everything but litter, if there is one.
func (a *Artifact) onlyFolder() (name string) {
	for _, entry := range a.Entries {
		switch {
		case strings.Contains(entry.Path, "/") || isLitter(entry):
		case entry.Kind != Folder || name != "":
			return ""
		default:
			name = entry.Path
		}
	}
	return name
}

// isLitter reports whether a desktop left an entry at the top, and not the build.
func isLitter(entry Entry) bool {
	if entry.Kind == Folder {
		return entry.Path == "__MACOSX"
	}
	return strings.HasPrefix(entry.Path, "._") || slices.Contains([]string{".ds_store", "thumbs.db", "desktop.ini"}, strings.ToLower(entry.Path))
}

func (a *Artifact) wrappedIn(top string, options Options) bool {
	if top == options.TargetName {
		return true
	}
	if _, found := a.Nearest(options.Version.File); found {
		return false // the folder is part of the version file's own path
	}
	if inside, found := a.nearestUnder(top+"/", options.Version.File); found {
		// A name such as index.php proves nothing without a version in the file.
		if content, err := a.Text(inside, version.MaxFileSize); err == nil && options.Version.Find(content) != "" {
			return true
		}
	}
	return options.Wrapped || namedLike(top, options.TargetName)
}

// namedLike accepts shop-1.1.0 and shop-main for shop, but not shop-assets.
func namedLike(folder, target string) bool {
	const suffix = `(?:[-_. ](?:v?\d+(?:[.+-].*)?|[0-9a-f]{7,40}|main|master|trunk|develop|dev|head|latest|release|stable))?`
	return target != "" && regexp.MustCompile(`(?i)^`+regexp.QuoteMeta(strings.ToValidUTF8(target, "?"))+suffix+`$`).MatchString(folder)
}

// packedFrom returns the checkout's folder that an archive was made of, if its
// version file tells: dist, where dist/shop.php is packed as shop.php.
func (a *Artifact) packedFrom(versionFile string) string {
	if tail, found := a.Nearest(versionFile); found {
		return strings.TrimSuffix(strings.TrimSuffix(versionFile, tail), "/")
	}
	return ""
}
