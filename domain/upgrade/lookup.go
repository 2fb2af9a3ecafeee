package upgrade

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"homeboy/domain/fault"
	"homeboy/domain/settings"
	"homeboy/domain/version"
	"homeboy/ports"
)

const (
	answerTimeout = 10 * time.Second
	publicAPI     = "https://api.github.com"
	// rustRepository releases another program of the same name.
	rustRepository = "Extra-Chill/homeboy"

	repositoryKey     = "upgrade.repository"
	setRepositoryHint = `Only --method source works until you say where releases are: homeboy config set /upgrade/repository '"OWNER/NAME"'`
)

// release is the latest release, and where its files are.
type release struct {
	id      int64
	version string
	from    ports.GitHubReleases
}

func (s *Service) repository(loaded settings.Settings) ports.GitHubRepository {
	return ports.GitHubRepository{Name: cmp.Or(loaded.Upgrade.Repository, s.Build.Repository), APIURL: cmp.Or(loaded.Upgrade.APIURL, publicAPI)}
}

// vet refuses a repository that must not be asked.
func vet(repository ports.GitHubRepository) error {
	if repository.Name == "" {
		return fault.New(fault.ConfigMissingKey, "there is nowhere to look for releases: the setting %s is not set", repositoryKey).
			With(fault.Details{"key": repositoryKey}).Hint(setRepositoryHint)
	}
	if strings.EqualFold(repository.Name, rustRepository) {
		return fault.InvalidValue(repositoryKey, repository.Name, "%s releases the Rust Homeboy, which is another program", repository.Name).
			Hint("Set /upgrade/repository to the repository that this program came from.")
	}
	if err := (settings.Upgrade{Repository: repository.Name, APIURL: repository.APIURL}).Validate(); err != nil {
		return fault.InvalidValue("upgrade", repository.Name, "the setting upgrade %v", err)
	}
	return nil
}

func (s *Service) lookUp(ctx context.Context, loaded settings.Settings) (release, error) {
	repository := s.repository(loaded)
	if err := vet(repository); err != nil {
		return release{}, err
	}
	ctx, cancel := context.WithTimeout(ctx, answerTimeout)
	defer cancel()
	releases := s.GitHub.Releases(repository)
	latest, err := releases.Latest(ctx)
	number := strings.TrimPrefix(latest.Tag, "v")
	switch _, ordered := version.Compare(number, s.Build.Version); {
	case errors.Is(err, context.DeadlineExceeded):
		err = fmt.Errorf("no answer within %s: GitHub is out of reach, or limits this address", answerTimeout)
	case err == nil && !ordered:
		err = fmt.Errorf("its tag %q cannot be compared with %s", latest.Tag, s.Build.Version)
	}
	if err != nil {
		return release{}, fault.IO("find the latest release of "+repository.Name, err).Hint("Check the network, and the setting upgrade: homeboy config show")
	}
	if _, usable := s.recall(repository); usable && loaded.UpdateCheck {
		s.remember(repository, number)
	}
	return release{id: latest.ID, version: number, from: releases}, nil
}
