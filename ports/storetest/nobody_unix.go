//go:build unix

package storetest

import (
	"os"
	"syscall"
)

// becomeNobody makes file modes apply even where the tests run as root.
func becomeNobody() error {
	if os.Getuid() != 0 {
		return nil
	}
	return syscall.Setuid(65534)
}
