package shellrun

import (
	"context"
	"fmt"
	"os"

	"golang.org/x/term"

	"homeboy/ports"
)

// Size is a terminal's size in characters.
type Size struct{ Columns, Rows uint16 }

// userTerminal holds the descriptors of the terminal at which the user sits.
type userTerminal struct{ keyboard, screen int }

func userTerminalOf(script ports.TerminalScript) (userTerminal, error) {
	keyboard, _ := script.Keyboard.(*os.File)
	screen, _ := script.Screen.(*os.File)
	user := userTerminal{keyboard: int(keyboard.Fd()), screen: int(screen.Fd())}
	if !term.IsTerminal(user.keyboard) || !term.IsTerminal(user.screen) {
		return user, ports.ErrNoTerminal
	}
	return user, nil
}

func (u userTerminal) makeRaw() (restore func(), err error) {
	before, err := term.MakeRaw(u.keyboard)
	if err != nil {
		return nil, fmt.Errorf("put the terminal in raw mode: %w", err)
	}
	// Restoring fails only if the terminal is gone.
	return func() { _ = term.Restore(u.keyboard, before) }, nil
}

// size gives the usual size if the terminal does not say.
func (u userTerminal) size() Size {
	columns, rows, err := term.GetSize(u.screen)
	if err != nil || columns == 0 || rows == 0 {
		return Size{Columns: 80, Rows: 24}
	}
	return Size{Columns: uint16(columns), Rows: uint16(rows)} //nolint:gosec // The system keeps both in 16 bits.
}

// followSize reports each change from the known size, until ctx ends.
func (u userTerminal) followSize(ctx context.Context, known Size, resize func(Size)) {
	hints, stop := resizeHints()
	defer stop()
	for {
		if now := u.size(); now != known {
			known = now
			resize(now)
		}
		select {
		case <-hints:
		case <-ctx.Done():
			return
		}
	}
}
