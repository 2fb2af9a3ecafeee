//go:build !unix

package localfs

import "io/fs"

// keepOwner has nothing to do where a new file inherits its folder's access rules.
func keepOwner(string, fs.FileInfo) bool { return false }
