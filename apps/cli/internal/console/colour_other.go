//go:build !windows

package console

import "io"

func enableColour(io.Writer) bool { return true }
