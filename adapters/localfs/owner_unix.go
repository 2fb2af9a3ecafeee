//go:build unix

package localfs

import (
	"io/fs"
	"os"
	"syscall"
)

// keepOwner stops a run as root from taking over a user's file. Others may not
// give a file away, and then the write matters more than the owner.
func keepOwner(draft *os.File, existing fs.FileInfo) {
	if stat, ok := existing.Sys().(*syscall.Stat_t); ok {
		_ = draft.Chown(int(stat.Uid), int(stat.Gid))
	}
}
