package artifact

import (
	"io/fs"
	"path"
)

// mendModes undoes what the builder's system or umask did to the modes. A closed
// file among open ones stays closed, since somebody chose that.
func (a *Artifact) mendModes(versionFile string) {
	wholeTree := a.builtClosed(versionFile)
	closedFolders := map[string]bool{}
	for i, entry := range a.Entries { // a folder comes before what it holds
		mode, inClosedFolder := unshared(entry.Mode), closedFolders[path.Dir(entry.Path)]
		switch {
		case entry.Kind == Folder:
			closedFolders[entry.Path] = closed(entry)
			mode |= 0o055
		case entry.Kind == File && closed(entry) && (wholeTree || inClosedFolder):
			mode |= 0o044 | mode&0o100>>3 | mode&0o100>>6
		}
		if closed(entry) && (a.Form == SingleFile || entry.Kind == Folder && !wholeTree && !inClosedFolder) {
			a.Opened = append(a.Opened, entry.Path)
		}
		a.Entries[i].Mode = mode
	}
}

// builtClosed tells a tree made under a umask such as 077: most of its files are
// closed, or its version file is, which nobody hides on purpose.
func (a *Artifact) builtClosed(versionFile string) bool {
	name, _ := a.Nearest(versionFile)
	lead := 0
	for _, entry := range a.Entries {
		switch {
		case entry.Kind != File:
		case !closed(entry):
			lead--
		case entry.Path == name:
			return true
		default:
			lead++
		}
	}
	return lead > 0
}

func closed(entry Entry) bool { return entry.Mode&0o004 == 0 }

// unshared turns 666 and 777, which systems without modes give to everything,
// into 644 and 755.
func unshared(mode fs.FileMode) fs.FileMode {
	if mode&0o002 != 0 {
		return mode &^ 0o022
	}
	return mode
}
