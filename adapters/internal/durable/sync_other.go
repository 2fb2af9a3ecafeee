//go:build !linux

package durable

// Only Linux can sync a whole filesystem and wait for the result.
func syncFiles(files, _ []string) error { return syncEach(files) }
