//go:build unix

package localfs

import (
	"io/fs"
	"os"
	"syscall"
)

// keepOwner stops a run as root from taking over a user's file. Others may not
// give a file away, and then the write matters more than the owner.
// They may still be able to keep its group. It reports whether both are kept.
func keepOwner(draft string, existing fs.FileInfo) bool {
	stat, ok := existing.Sys().(*syscall.Stat_t)
	if !ok {
		return false
	}
	if os.Lchown(draft, int(stat.Uid), int(stat.Gid)) == nil {
		return true
	}
	_ = os.Lchown(draft, -1, int(stat.Gid))
	return false
}
