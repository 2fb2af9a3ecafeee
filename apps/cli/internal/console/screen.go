package console

import (
	"io"
	"strconv"
	"strings"
	"sync"
	"time"
)

const (
	eraseLine  = "\r\x1b[2K"
	eraseBelow = "\r\x1b[J"
	// Erasing from the top corner would make tmux save the picture in its scrollback.
	erasePicture = eraseLine + "\x1b[B" + eraseBelow + "\x1b[A"
	// With wrapping off, the terminal cuts a long line, which then takes one row.
	wrapOff, wrapOn = "\x1b[?7l", "\x1b[?7h"
	// frameTime gathers the changes of many hosts into one drawing.
	frameTime = 60 * time.Millisecond
)

// screen shares standard error between messages, a question and a live picture.
// The cursor rests at the picture's top, so a resize or a stray line cannot make
// it erase what came before.
type screen struct {
	mu  sync.Mutex
	out io.Writer
	// picture gives the live lines, and is called with mu held. It may be nil.
	picture      func() []string
	drawn, dirty bool
	// While a question is open, nothing is drawn and messages wait in held.
	asking bool
	held   strings.Builder
}

// add writes lines that stay, above the picture.
func (s *screen) add(text string) {
	s.change(func() {
		if s.asking {
			s.held.WriteString(text)
			return
		}
		s.erase()
		s.write(text)
	})
}

// show replaces the picture. Nil takes it away at once.
func (s *screen) show(picture func() []string) {
	s.change(func() {
		s.erase()
		s.picture = picture
	})
}

// yield clears the screen for a question, until the function that it returns is called.
func (s *screen) yield() (resume func()) {
	s.change(func() {
		s.erase()
		s.asking = true
	})
	return func() {
		s.change(func() {
			s.asking = false
			s.write(s.held.String())
			s.held.Reset()
		})
	}
}

// change runs apply alone, and has the picture drawn soon after.
func (s *screen) change(apply func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	apply()
	if s.picture != nil && !s.dirty {
		s.dirty = true
		time.AfterFunc(frameTime, s.draw)
	}
}

func (s *screen) draw() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.dirty = false; s.picture == nil || s.asking {
		return
	}
	lines := s.picture()
	// A line that is cut shows its last character at the edge, so each ends in a space.
	s.write(wrapOff + eraseLine + strings.Join(lines, " \n"+eraseLine) + " \n" + eraseBelow + "\x1b[" + strconv.Itoa(len(lines)) + "A" + wrapOn)
	s.drawn = true
}

func (s *screen) erase() {
	if s.drawn {
		s.write(erasePicture)
	}
	s.drawn = false
}

func (s *screen) write(text string) {
	if text != "" {
		_, _ = io.WriteString(s.out, text) // Lost progress must not stop the work.
	}
}
