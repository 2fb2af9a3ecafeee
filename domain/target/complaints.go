package target

import (
	"slices"
	"strings"

	"homeboy/domain/fault"
)

const untouched = "The live files were not touched."

// advise adds the next step for what a server's tools commonly complain of.
func advise(failure *fault.Error) *fault.Error {
	says := func(phrases ...string) bool {
		return slices.ContainsFunc(phrases, func(phrase string) bool { return strings.Contains(failure.Message, phrase) })
	}
	switch {
	case says("No space left", "quota", "File too large"):
		return failure.Hint("Free some room on the server. A deploy needs room for a second copy of the component, and for the files that change.")
	case says("Permission denied", "not permitted", "Read-only file system"):
		return failure.Hint("The server's user must be able to write to the target, the folder above it, and the .homeboy folder " +
			"there or in the project's state_path. Give it those, or their group, with chown -R or with chgrp -R and chmod -R g+rwX.")
	case says("resource busy", "cross-device"):
		return failure.Hint("A folder that is mounted cannot be replaced. Mount the one above it, or list it under the component's preserve.")
	}
	return failure
}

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
	if strings.Contains(text, ": Wrote only ") || strings.Contains(text, ": short write") || strings.Contains(text, "output: I/O error") {
		return "No space left on device, or over a quota: " + text
	}
	return text
}
