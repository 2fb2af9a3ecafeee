//go:build unix

package shellrun

import (
	"os"
	"os/signal"
	"syscall"
)

// resizeHints tells when the terminal's size may have changed.
func resizeHints() (hints <-chan os.Signal, stop func()) {
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, syscall.SIGWINCH)
	return signals, func() { signal.Stop(signals) }
}
