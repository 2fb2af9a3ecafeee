//go:build unix

package sshtest

import (
	"os"
	"os/exec"
	"path/filepath"
)

// setUpDropbear gives Dropbear the server's keys, and returns its command.
func (s *Server) setUpDropbear(options Options) []string {
	s.tb.Helper()
	if len(options.Config) > 0 {
		s.tb.Fatal("Dropbear reads no sshd_config")
	}
	keys := filepath.Join(s.Dir, ".ssh")
	check(s.tb, os.Mkdir(keys, 0o700))
	check(s.tb, os.Symlink("../authorized_keys", filepath.Join(keys, "authorized_keys")))

	command := []string{find(s.tb, "dropbear"), "-i", "-s", "-m", "-c", "exec /bin/sh " + filepath.Join(s.Dir, "login")}
	for _, key := range []string{s.HostKey, s.HostKey + "-ecdsa"} {
		converted := key + ".dropbear"
		convert := exec.CommandContext(s.tb.Context(), find(s.tb, "dropbearconvert"), "openssh", "dropbear", key, converted)
		if output, err := convert.CombinedOutput(); err != nil {
			s.tb.Fatalf("dropbearconvert: %v: %s", err, output)
		}
		command = append(command, "-r", converted)
	}
	return command
}
