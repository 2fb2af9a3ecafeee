package target

import (
	"slices"
	"strings"
)

const mountsFile = "/proc/self/mounts"

// mount is a filesystem, and where it is mounted.
type mount struct{ dir, kind string }

func parseMounts(text string) []mount {
	var mounts []mount
	unescape := strings.NewReplacer(`\040`, " ", `\011`, "\t", `\012`, "\n", `\134`, `\`)
	for line := range strings.Lines(text) {
		if columns := strings.Fields(line); len(columns) > 2 {
			mounts = append(mounts, mount{unescape.Replace(columns[1]), columns[2]})
		}
	}
	return mounts
}

// keepsChangeTimes is false for a folder on a filesystem that makes them up.
func keepsChangeTimes(mounts []mount, dir string) bool {
	var nearest mount
	for _, one := range mounts {
		if strings.HasPrefix(dir+"/", strings.TrimSuffix(one.dir, "/")+"/") && len(one.dir) >= len(nearest.dir) {
			nearest = one
		}
	}
	unsure := []string{"fuse", "vfat", "msdos", "exfat", "ntfs", "cifs", "smb", "9p", "drvfs", "vboxsf", "prl_fs", "virtiofs", "fakeowner"}
	return !slices.ContainsFunc(unsure, func(kind string) bool { return strings.HasPrefix(nearest.kind, kind) })
}
