package greeting

import "testing"

func TestFor(t *testing.T) {
	if got := For("you"); got != "Hello, you" {
		t.Errorf("got %q", got)
	}
}

func TestForNobody(t *testing.T) {
	if got := For(""); got != "Hi, all" {
		t.Errorf("got %q", got)
	}
}
