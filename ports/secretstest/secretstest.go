// Package secretstest is the conformance suite of ports.Secrets.
package secretstest

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"

	"homeboy/ports"
)

// Run checks a store that starts empty, and leaves it empty.
func Run(t *testing.T, secrets ports.Secrets) {
	t.Helper()
	for name, check := range map[string]func(subject){
		"set, replace and delete": setReplaceDelete,
		"text stays exact":        textStaysExact,
		"parallel writes":         parallelWrites,
	} {
		t.Run(name, func(t *testing.T) {
			s := subject{t, secrets}
			s.lists()
			check(s)
		})
	}
}

type subject struct {
	*testing.T

	secrets ports.Secrets
}

func (s subject) set(name, text string) {
	s.Helper()
	if err := s.secrets.Set(s.Context(), name, ports.NewSecret(text)); err != nil {
		s.Errorf("Set(%q): %v", name, err)
	}
}

func (s subject) holds(name, want string) {
	s.Helper()
	if got, err := s.secrets.Get(s.Context(), name); err != nil || got.Reveal() != want {
		s.Errorf("Get(%q) gives %q, %v; want %q", name, got.Reveal(), err, want)
	}
}

func (s subject) remove(names ...string) {
	s.Helper()
	for _, name := range names {
		if err := s.secrets.Delete(s.Context(), name); err != nil {
			s.Errorf("Delete(%q): %v", name, err)
		}
		if _, err := s.secrets.Get(s.Context(), name); !errors.Is(err, ports.ErrNoSecret) {
			s.Errorf("Get(%q) after Delete gives %v, want ErrNoSecret", name, err)
		}
	}
}

func (s subject) lists(want ...string) {
	s.Helper()
	if got, err := s.secrets.Names(s.Context()); err != nil || !slices.Equal(got, want) {
		s.Errorf("Names gives %q, %v; want %q", got, err, want)
	}
}

func setReplaceDelete(s subject) {
	s.remove("never-there")
	s.set("site:token", "one")
	s.set("blog:token", "two")
	s.set("site:token", "three")
	s.holds("site:token", "three")
	s.lists("blog:token", "site:token")
	s.remove("site:token")
	s.holds("blog:token", "two")
	s.lists("blog:token")
	s.remove("blog:token")
}

func textStaysExact(s subject) {
	values := map[string]string{
		"empty":                       "",
		"ssh-key:/home/a b/.ssh/id":   " spaces and\nlines\r\n",
		`café:'quoted' "twice" $HOME`: `'"\$(x) <&> 店`,
		"long":                        strings.Repeat("x", 2000),
	}
	for name, text := range values {
		s.set(name, text)
	}
	for name, text := range values {
		s.holds(name, text)
		s.remove(name)
	}
}

func parallelWrites(s subject) {
	var (
		names []string
		group sync.WaitGroup
	)
	for i := range 8 {
		name := fmt.Sprintf("site-%d:token", i)
		names = append(names, name)
		group.Go(func() { s.set(name, name) })
	}
	group.Wait()
	s.lists(names...)
	s.remove(names...)
}
