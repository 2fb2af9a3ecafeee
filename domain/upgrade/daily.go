package upgrade

import (
	"encoding/json"
	"path/filepath"
	"time"

	"homeboy/domain/version"
	"homeboy/ports"
)

const (
	checkInterval = 24 * time.Hour
	noteFormat    = 1
	maxNoteBytes  = 64 << 10
)

// note is update_check.json: when a release was last looked for, and the last answer.
type note struct {
	Format     int    `json:"version"`
	Repository string `json:"repository"`
	CheckedAt  int64  `json:"checked_at"`
	Latest     string `json:"latest_version,omitempty"`
}

// Glance returns a newer version that an earlier lookup found, or "". Once a day
// it starts another lookup, in a process of its own because most commands end
// before an answer could come. It never waits, and keeps failures to itself.
func (s *Service) Glance() string {
	loaded, err := s.Settings.Load()
	repository := s.repository(loaded)
	if err != nil || !loaded.UpdateCheck || vet(repository) != nil {
		return ""
	}
	last, usable := s.recall(repository)
	// The attempt is noted first, so that one that fails is not repeated by every command.
	if usable && s.Clock().Sub(time.Unix(last.CheckedAt, 0)).Abs() >= checkInterval && s.remember(repository, last.Latest) {
		if executable, err := s.Build.Executable(); err == nil {
			// Naming a method spares the search for one, which runs list_command.
			_ = s.Launcher.Launch(executable, "upgrade", "--check", "--method", binary)
		}
	}
	if version.Higher(last.Latest, s.Build.Version) {
		return last.Latest
	}
	return ""
}

func (s *Service) notePath() string { return filepath.Join(s.Station.ConfigDir, "update_check.json") }

// recall counts a damaged note, or one about another repository, as none.
// One in a later format is not usable, and is left alone.
func (s *Service) recall(repository ports.GitHubRepository) (last note, usable bool) {
	text, err := s.Files.ReadFile(s.notePath(), maxNoteBytes)
	if err != nil || json.Unmarshal(text, &last) != nil || last.Format != noteFormat || last.Repository != repository.Name {
		return note{}, last.Format <= noteFormat
	}
	return last, true
}

func (s *Service) remember(repository ports.GitHubRepository, latest string) (saved bool) {
	text, err := json.Marshal(note{Format: noteFormat, Repository: repository.Name, CheckedAt: s.Clock().Unix(), Latest: latest})
	return err == nil && s.Files.WriteFile(s.notePath(), append(text, '\n'), 0o644) == nil
}
