// Package console is the user's side of a run: its streams, progress and prompts.
package console

import (
	"io"
	"os"

	"golang.org/x/term"

	"homeboy/ports"
)

// Streams are the standard input, output and error of one run.
type Streams struct {
	In       io.Reader
	Out, Err io.Writer
}

// InIsTerminal reports whether a person types the input.
func (s Streams) InIsTerminal() bool { return isTerminal(s.In) }

// OutIsTerminal reports whether a person reads the output.
func (s Streams) OutIsTerminal() bool { return isTerminal(s.Out) }

// ErrIsTerminal reports whether a person reads progress and prompts.
func (s Streams) ErrIsTerminal() bool { return isTerminal(s.Err) }

// Colourful reports whether text for out may have colours. It goes by the
// environment alone: asking the terminal is slow, and eats typed input.
func Colourful(out io.Writer, station ports.Workstation) bool {
	return station.Getenv("NO_COLOR") == "" && obeysEscapes(out, station)
}

func obeysEscapes(out io.Writer, station ports.Workstation) bool {
	return station.Getenv("TERM") != "dumb" && isTerminal(out) && enableColour(out)
}

// heightOf gives a terminal's rows, or the usual number if it does not say.
func heightOf(out io.Writer) int {
	const usual = 24
	if file, ok := out.(*os.File); ok {
		if _, height, err := term.GetSize(int(file.Fd())); err == nil && height > 0 {
			return height
		}
	}
	return usual
}

func isTerminal(stream any) bool {
	file, ok := stream.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}
