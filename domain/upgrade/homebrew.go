package upgrade

import (
	"context"
	"encoding/json"
	"path/filepath"
	"slices"
	"strings"

	"homeboy/domain/fault"
	"homeboy/domain/settings"
	"homeboy/domain/shell"
	"homeboy/ports"
)

const maxReceiptBytes = 1 << 20

func brewDefaults() settings.InstallMethod {
	return settings.Builtin().Defaults.InstallMethods[homebrew]
}

// keg is the folder PREFIX/Cellar/FORMULA/VERSION, in which Homebrew keeps one version.
type keg struct{ dir, prefix, formula string }

func kegOf(executable string) (keg, bool) {
	for dir := filepath.Dir(executable); dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if rack := filepath.Dir(dir); filepath.Base(filepath.Dir(rack)) == "Cellar" {
			return keg{dir: dir, prefix: filepath.Dir(filepath.Dir(rack)), formula: filepath.Base(rack)}, true
		}
	}
	return keg{}, false
}

// brew upgrades the formula that installed this program. Another tap's may have the same name.
func (s *Service) brew(ctx context.Context, found installation) error {
	command := found.command
	if held, inCellar := kegOf(found.executable); inCellar {
		command = "brew update && " + shell.Join("brew", "upgrade", s.fullName(held))
	} else if files, _ := s.listed(ctx, brewDefaults().ListCommand); len(files) > 0 && !slices.Contains(files, found.executable) {
		return fault.Invalid("method", "Homebrew's formula %s did not install %s, and may be another program", programName, found.executable).
			Hint("Upgrade this one with --method binary or --method source.")
	}
	_, err := s.run(ctx, ports.Process{Line: command})
	return err
}

// fullName has the formula's tap in front, if the keg's receipt names one.
func (s *Service) fullName(held keg) string {
	var receipt struct{ Source struct{ Tap string } }
	text, err := s.Files.ReadFile(filepath.Join(held.dir, "INSTALL_RECEIPT.json"), maxReceiptBytes)
	if err != nil || json.Unmarshal(text, &receipt) != nil || receipt.Source.Tap == "" {
		return held.formula
	}
	return receipt.Source.Tap + "/" + held.formula
}

// listed gives the files that a command prints, one a line, with their links resolved.
func (s *Service) listed(ctx context.Context, command string) (files []string, err error) {
	ctx, cancel := context.WithTimeout(ctx, answerTimeout)
	defer cancel()
	said, err := s.run(ctx, ports.Process{Line: command})
	for line := range strings.Lines(said) {
		path := strings.TrimSpace(line)
		if !filepath.IsAbs(path) {
			continue
		}
		if resolved, err := s.Files.RealPath(path); err == nil {
			path = resolved
		}
		files = append(files, path)
	}
	return files, err
}

// upgraded is where the new version is found. Homebrew gives each its own keg, and links the current one.
func (s *Service) upgraded(found installation) string {
	if found.method != homebrew {
		return found.executable
	}
	if held, inCellar := kegOf(found.executable); inCellar {
		linked := filepath.Join(held.prefix, "opt", held.formula, strings.TrimPrefix(found.executable, held.dir))
		if _, err := s.Files.Stat(linked); err == nil {
			return linked
		}
	}
	return programName
}
