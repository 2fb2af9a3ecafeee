package console

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"

	"golang.org/x/term"

	"homeboy/apps/cli/internal/render"
	"homeboy/ports"
)

// Prompter implements ports.Prompter. It asks only when standard input and
// standard error are both terminals, so a script never hangs on a question.
type Prompter struct {
	turn    sync.Mutex
	streams Streams
	screen  *screen
}

// NewPrompter returns a prompter for one run. The reporter keeps quiet while it asks.
func NewPrompter(streams Streams, reporter *Reporter) *Prompter {
	return &Prompter{streams: streams, screen: &reporter.screen}
}

// Confirm asks a question that defaults to no.
func (p *Prompter) Confirm(ctx context.Context, question string) (bool, error) {
	answer, err := p.ask(ctx, strings.TrimSpace(question)+" [y/N]", readLine)
	answer = strings.ToLower(strings.TrimSpace(answer))
	return answer == "y" || answer == "yes", err
}

// AskSecret reads an answer without showing it.
func (p *Prompter) AskSecret(ctx context.Context, question string) (ports.Secret, error) {
	answer, err := p.ask(ctx, strings.TrimRight(question, ": ")+":", p.readHidden)
	if err != nil {
		return ports.Secret{}, err
	}
	return ports.NewSecret(answer), nil
}

type reply struct {
	text string
	err  error
}

func (p *Prompter) ask(ctx context.Context, question string, read func(keyboard io.Reader, descriptor int) reply) (string, error) {
	keyboard, isFile := p.streams.In.(*os.File)
	if !isFile || !p.streams.InIsTerminal() || !p.streams.ErrIsTerminal() {
		return "", ports.ErrNoTerminal
	}
	p.turn.Lock()
	defer p.turn.Unlock()
	if err := ctx.Err(); err != nil {
		return "", err
	}
	descriptor := int(keyboard.Fd())
	before, err := term.GetState(descriptor)
	if err != nil {
		return "", fmt.Errorf("read the terminal's settings: %w", err)
	}
	defer p.screen.yield()()
	page := render.NewPage(false)
	page.Block(question)
	_, _ = io.WriteString(p.streams.Err, strings.TrimSuffix(page.String(), "\n")+" ")

	replies := make(chan reply, 1)
	go func() { replies <- read(keyboard, descriptor) }()
	select {
	case answer := <-replies:
		return answer.text, answer.err
	case <-ctx.Done():
		// The read cannot be interrupted, so turn echo back on in its stead.
		_ = term.Restore(descriptor, before)
		_, _ = fmt.Fprintln(p.streams.Err)
		return "", ctx.Err()
	}
}

// readLine takes one byte at a time, to leave what follows for the next reader.
func readLine(keyboard io.Reader, _ int) reply {
	var line []byte
	for key := make([]byte, 1); ; line = append(line, key[0]) {
		_, err := keyboard.Read(key)
		if errors.Is(err, io.EOF) {
			return reply{}
		}
		if err != nil || key[0] == '\n' {
			return reply{string(line), err}
		}
	}
}

func (p *Prompter) readHidden(_ io.Reader, descriptor int) reply {
	text, err := term.ReadPassword(descriptor)
	_, _ = fmt.Fprintln(p.streams.Err) // The Enter key was not echoed either.
	return reply{string(text), err}
}
