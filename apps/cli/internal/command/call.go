package command

import (
	"context"
	"errors"
	"io"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/console"
	"homeboy/domain/fault"
	"homeboy/domain/textfile"
	"homeboy/ports"
)

const maxSpecBytes = 64 << 20

// Call is one use of a command.
type Call struct {
	console.Streams

	// Name is the command's words joined by dots, such as "project.pin.add".
	Name string
	Args []string
	// Pairs holds the undeclared flags of an OpenPairs command, in order.
	Pairs []Pair
	// Tail holds the words that an OpenTail command hands on.
	Tail  []string
	Flags *pflag.FlagSet
	// AsksForJSON is true if the command line itself says --format json.
	AsksForJSON bool
	// Root is the whole tree of commands.
	Root *cobra.Command
	// Workstation resolves typed paths and holds the environment.
	Workstation ports.Workstation

	files ports.FileReader
	done  <-chan struct{}
}

// Pair is a --KEY VALUE, without the dashes.
type Pair struct {
	Key, Value string
}

// LeftOut holds the place of an optional argument, for a caller that gives a later
// one by name. No typed word can be taken for it, not even an empty one.
const LeftOut = "\x00"

// Has reports whether an optional argument was given, even as an empty word.
func (c Call) Has(index int) bool { return index < len(c.Args) && c.Args[index] != LeftOut }

// Arg returns an argument, or "" for an optional one that was left out.
func (c Call) Arg(index int) string {
	if c.Has(index) {
		return c.Args[index]
	}
	return ""
}

// ReadSpec returns the text that a SPEC stands for: the file of @FILE, standard
// input for -, or else the argument itself.
func (c Call) ReadSpec(spec string) (string, error) {
	path, isFile := strings.CutPrefix(spec, "@")
	switch {
	case spec == "-":
		content, err := c.readInput()
		return decodeSpec("standard input", content, err)
	case isFile && path == "":
		return "", fault.Invalid("spec", "@ names no file").Hint("Write the file's path after it, as in @spec.json.")
	case isFile:
		content, err := c.files.ReadFile(c.Workstation.Abs(path), maxSpecBytes)
		return decodeSpec(path, content, err)
	}
	return spec, nil
}

func (c Call) readInput() ([]byte, error) {
	if c.InIsTerminal() {
		return nil, fault.Invalid("spec", "- reads standard input, which is a terminal").
			Hint("Pipe the JSON in, or give it inline or as @FILE.")
	}
	var content []byte
	finished := make(chan error, 1)
	go func() {
		var err error
		content, err = io.ReadAll(io.LimitReader(c.In, maxSpecBytes+1))
		finished <- err
	}()
	select {
	case <-c.done: // A read of a silent pipe would outlast Ctrl-C.
		return nil, fault.From(context.Canceled)
	case err := <-finished:
		if len(content) > maxSpecBytes {
			return nil, ports.ErrTooLarge
		}
		return content, err
	}
}

func decodeSpec(source string, content []byte, readErr error) (string, error) {
	if refusal, ok := errors.AsType[*fault.Error](readErr); ok {
		return "", refusal
	}
	if errors.Is(readErr, ports.ErrTooLarge) {
		return "", fault.Invalid("spec", "%s is larger than the limit of %d MiB", source, maxSpecBytes>>20).
			Hint("Split it into several specs.")
	}
	if readErr != nil {
		return "", fault.IO("read "+source, readErr)
	}
	text, err := textfile.Decode(content)
	if err != nil {
		return "", fault.New(fault.InvalidJSON, "cannot read %s as text: %w", source, err).
			With(fault.Details{"error": err.Error(), "context": source}).Hint("Save it as UTF-8.")
	}
	return text, nil
}
