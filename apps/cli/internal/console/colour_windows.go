package console

import (
	"io"
	"os"

	"golang.org/x/sys/windows"
)

// enableColour switches on ANSI sequences, which a Windows console otherwise prints as text.
func enableColour(out io.Writer) bool {
	file, ok := out.(*os.File)
	if !ok {
		return false
	}
	var mode uint32
	handle := windows.Handle(file.Fd())
	return windows.GetConsoleMode(handle, &mode) == nil &&
		windows.SetConsoleMode(handle, mode|windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING) == nil
}
