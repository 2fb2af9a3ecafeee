//go:build unix

package posixsh

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestWindowsRunsLinesByGitsShell(t *testing.T) {
	for name, test := range map[string]struct{ files, env, want string }{
		"beside git":      {"G/cmd/git.exe G/bin/sh.exe other/sh.exe", "Path=@/other:@/G/cmd", "G/bin/sh.exe"},
		"in Git Bash":     {"G/mingw64/bin/git.exe G/bin/sh.exe", "PATH=@/G/mingw64/bin", "G/bin/sh.exe"},
		"for all users":   {"Git/bin/sh.exe", "PROGRAMFILES=@", "Git/bin/sh.exe"},
		"for one user":    {"Programs/Git/bin/sh.exe", "LOCALAPPDATA=@", "Programs/Git/bin/sh.exe"},
		"another on PATH": {"other/sh.exe", "Path=@/other", "other/sh.exe"},
		"in the checkout": {"sh.exe Git/bin/sh.exe", "Path=.", ""},
	} {
		t.Run(name, func(t *testing.T) {
			root := t.TempDir()
			t.Chdir(root)
			for file := range strings.FieldsSeq(test.files) {
				if err := errors.Join(os.MkdirAll(filepath.Dir(file), 0o700), os.Symlink("/bin/sh", file)); err != nil {
					t.Fatal(err)
				}
			}
			cmd, err := onWindows(t.Context(), `printf %s 'a & "b" \\ %PATH% $c' "$HOMEBOY_LINE"`, []string{strings.ReplaceAll(test.env, "@", root)})
			if test.want == "" {
				if err == nil || !strings.Contains(err.Error(), "Git for Windows") {
					t.Errorf("got %v, %v", cmd, err)
				}
				return
			}
			if err != nil {
				t.Fatal(err)
			}
			if said, err := cmd.Output(); cmd.Path != filepath.Join(root, test.want) || string(said) != `a & "b" \\ %PATH% $c` {
				t.Errorf("%s said %q, %v", cmd.Path, said, err)
			}
		})
	}
}
