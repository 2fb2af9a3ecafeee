//go:build unix

package e2e_test

import (
	"strings"
	"testing"

	"homeboy/adapters/ssh/sshtest"
)

func TestAShellThatCannotOpenSaysWhy(t *testing.T) {
	t.Parallel()
	for name, test := range map[string]struct {
		options sshtest.Options
		says    string
	}{
		"no terminal": {sshtest.Options{Config: []string{"PermitTTY no"}}, "gives this user no terminal"},
		"tcsh":        {sshtest.Options{Shell: "tcsh"}, "/it's gone!"},
		"busybox":     {sshtest.Options{BusyBox: true}, "/it's gone!"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := newShop(t, test.options)
			// The script is then longer than a line that a terminal would edit.
			s.set("project", "site", record{"base_path": s.Base + strings.Repeat("/.", 2500) + "/it's gone!"})
			if screen := s.atTerminal("ssh", "site"); !strings.Contains(screen, test.says) || strings.Contains(screen, "homeboy-running") {
				t.Errorf("got %q", screen)
			}
		})
	}
}
