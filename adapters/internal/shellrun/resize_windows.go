package shellrun

import "time"

// resizeHints ticks, since Windows has no signal for a change of size.
func resizeHints() (hints <-chan time.Time, stop func()) {
	ticker := time.NewTicker(250 * time.Millisecond)
	return ticker.C, ticker.Stop
}
