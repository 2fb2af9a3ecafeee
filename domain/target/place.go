// Package target reads and replaces a folder or file on a server. Every decision
// is made here; the embedded scripts carry them out with nothing but sh and
// everyday tools.
//
// Beside each live tree stands a twin. A deploy surveys both (survey.go), saves
// what older releases need of the twin (keep.go), patches it into the new release
// (patch.go), and has the two trade places around what the server owns (steps.go,
// switch.go). The twin is then the previous release. One log (log.go) records it
// all, and tells the next contact how to finish a switch (recover.go).
package target

import (
	"crypto/sha256"
	"fmt"
	"path"
	"strings"
)

// Names that Homeboy uses on a server, outside its vault.
const (
	// stateFolder holds locks, records and kept releases. Wherever it appears
	// inside a target, it is preserved.
	stateFolder = ".homeboy"
	// nearbyTwin starts the name of a stage beside the target, for a vault on another filesystem.
	nearbyTwin = ".homeboy-twin."
	// nearbyAside starts the name of a folder that could be neither moved away nor removed.
	nearbyAside = ".homeboy-aside."
)

// Place says what a deploy replaces, and what it leaves alone there.
type Place struct {
	// Dir is the target folder, as a clean absolute path.
	Dir string
	// Base is the site's folder, whose absence suggests a typing error.
	Base string
	// File narrows the place to one file in Dir.
	File string
	// StatePath holds the state, in place of Dir's parent.
	StatePath string
	// Preserve and Volatile are globs, relative to Dir.
	Preserve, Volatile []string
	// VersionFile, relative to Dir, is read along with the target.
	VersionFile string
}

// name is the last part of the path that gets replaced.
func (p Place) name() string { return path.Base(path.Join(p.Dir, p.File)) }

func (p Place) stateDir() string {
	if p.StatePath == "" {
		return path.Join(path.Dir(p.Dir), stateFolder, path.Base(p.Dir))
	}
	// One state path may serve targets of the same name.
	sum := sha256.Sum256([]byte(p.Dir))
	return path.Join(p.StatePath, stateFolder, fmt.Sprintf("%s-%x", path.Base(p.Dir), sum[:6]))
}

// holder is the folder that holds what gets replaced.
func (p Place) holder() string { return path.Dir(path.Join(p.Dir, p.File)) }

// root is where the paths of a listing start, for the copy of the place in a folder.
func (p Place) root(holder string) string {
	if p.File != "" {
		return holder
	}
	return path.Join(holder, p.name())
}

// step turns a path of a listing into one under the holder.
func (p Place) step(name string) string {
	if p.File != "" {
		return name
	}
	return path.Join(p.name(), name)
}

// aim points the scripts at the place. Listings do not enter the folders in spared.
func (p Place) aim(spared ...string) string {
	return call("aim", strings.TrimSuffix(path.Dir(p.Dir), "/"), path.Base(p.Dir), p.stateDir(), p.File, p.matcher().pruneTest(spared))
}

func (p Place) showLiveVersion() string { return call("show_version", p.Dir, p.VersionFile) }

// versionIn returns the path of the version file in a listing, as find_version would.
func (p Place) versionIn(files listing) (string, bool) {
	for name, more := path.Clean(p.VersionFile), p.VersionFile != ""; more; _, name, more = strings.Cut(name, "/") {
		if files[name].hasContent() {
			return name, true
		}
	}
	return "", false
}
