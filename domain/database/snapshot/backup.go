package snapshot

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"homeboy/domain/fault"
	"homeboy/domain/project"
	"homeboy/domain/shell"
)

const (
	keptBackups  = 5
	backupEnding = ".sql.gz"
)

// BackUp dumps a project's database among its backups, and returns the file.
func (s *Service) BackUp(ctx context.Context, of project.Project, occasion string) (string, error) {
	from, err := s.openToRead(ctx, of)
	if err != nil {
		return "", err
	}
	file, err := s.newBackup(ctx, from)
	if err != nil {
		return "", err
	}
	defer file.discard()
	if err := s.dumpTo(ctx, from, file); err != nil {
		return "", err
	}
	return s.keepBackup(file, occasion, "")
}

// RestoreCommand is the command line that loads a backup.
func RestoreCommand(of project.Project, file string) string {
	command := shell.Join("homeboy", "db", "restore", of.ID, file, "--yes")
	if of.Protected {
		command += " --overwrite-protected"
	}
	return command
}

// newBackup starts a file on this machine, where no server's web root can show it.
func (s *Service) newBackup(ctx context.Context, of *site) (*draft, error) {
	folder := filepath.Join(s.Station.DataDir, "backups", of.project.ID)
	if within, err := filepath.Rel(of.base, folder); of.project.ServerID == "" && of.install.ConfigFile != "" && err == nil && filepath.IsLocal(within) {
		return nil, fault.Invalid("project", "backups would go to %s, where the site in %s could serve them", folder, of.base).
			Hint("Set XDG_DATA_HOME to a folder outside the site.")
	}
	return s.newDraft(ctx, filepath.Join(folder, "backup"+backupEnding))
}

// keepBackup gives a backup the next number, so that a wrong clock cannot make it
// the oldest, and removes all but the last few. It spares one that is in use.
func (s *Service) keepBackup(file *draft, occasion, inUse string) (string, error) {
	folder := filepath.Dir(file.path)
	entries, err := s.Files.ReadDir(folder)
	if err != nil {
		return "", file.failure(err)
	}
	var earlier []string
	last := 0
	for _, entry := range entries {
		digits, _, _ := strings.Cut(entry.Name(), "-")
		if number, err := strconv.Atoi(digits); err == nil && strings.Contains(entry.Name(), "-before-") && strings.HasSuffix(entry.Name(), backupEnding) {
			earlier, last = append(earlier, filepath.Join(folder, entry.Name())), max(last, number)
		}
	}
	path := filepath.Join(folder, fmt.Sprintf("%06d-%s-before-%s%s", last+1, s.Clock().UTC().Format("20060102-150405"), occasion, backupEnding))
	if err := file.keep(path); err != nil {
		return "", err
	}
	surplus := max(0, len(earlier)+1-keptBackups)
	for _, old := range slices.DeleteFunc(earlier, func(old string) bool { return old == inUse })[:surplus] {
		if err := s.Files.RemoveAll(old); err != nil {
			s.Reporter.Warn("cannot remove an old backup: " + err.Error())
		}
	}
	return path, nil
}
