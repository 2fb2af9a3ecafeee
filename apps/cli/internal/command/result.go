package command

import "homeboy/apps/cli/internal/render"

// Result is the outcome of a command that ran.
type Result struct {
	// Data is the envelope's data.
	Data any
	// Exit is the exit status. Any but zero makes success false.
	Exit int
	// Text writes the result for people. When nil, Data is laid out generically.
	Text func(*render.Page)
	// Raw, unless nil, is printed as it is in place of the envelope. A command
	// that has already streamed its output returns an empty slice.
	Raw []byte
}

// Said makes a result that people read as one line.
func Said(data any, format string, args ...any) Result {
	return Result{Data: data, Text: func(page *render.Page) { page.Linef(format, args...) }}
}

// ExitIf gives the exit status of a command that either failed or did not.
func ExitIf(failed bool) int {
	if failed {
		return 1
	}
	return 0
}
