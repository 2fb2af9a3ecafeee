package target

import (
	"slices"
	"strings"
)

// complaintLog keeps the start of what a server's tools complain of. The first
// complaint names the cause; a full disk then repeats it for every file.
type complaintLog struct {
	text strings.Builder
}

func (l *complaintLog) Write(data []byte) (int, error) {
	const limit = 16 << 10
	l.text.Write(data[:min(len(data), max(0, limit-l.text.Len()))])
	return len(data), nil
}

// String joins the first few distinct lines.
func (l *complaintLog) String() string {
	const shown = 4
	lines := slices.Compact(strings.Split(strings.TrimSpace(l.text.String()), "\n"))
	text := strings.Join(lines[:min(len(lines), shown)], "; ")
	// GNU tar and BusyBox report a write that only partly fits, but not why.
	if strings.Contains(text, ": Wrote only ") || strings.Contains(text, ": short write") {
		return "No space left on device, or over a quota: " + text
	}
	return text
}
