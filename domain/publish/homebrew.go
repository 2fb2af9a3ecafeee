package publish

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/Masterminds/semver/v3"

	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/ports"
)

const (
	maxFormulaBytes = 1 << 20
	maxPushes       = 3
)

// Homebrew publishes a release's formula to a tap.
type Homebrew struct {
	Station ports.Workstation
	Files   ports.Files
	Git     ports.GitPublisher
}

type homebrewOptions struct {
	Tap         string `json:"tap_repo"`
	Prereleases bool   `json:"prereleases"`
	Formula     string `json:"formula"`
	Description string `json:"description"`
	Homepage    string `json:"homepage"`
	License     string `json:"license"`
	Programs    words  `json:"programs"`
	Repository  string `json:"repository"`
	DownloadURL string `json:"download_url"`
}

func (o homebrewOptions) requireTap() error {
	if o.Tap == "" {
		return fault.Invalid("settings.tap_repo", "no tap is named").Hint("Give the extension the setting tap_repo: OWNER/NAME, a URL or a path.")
	}
	return nil
}

// formulae holds the text of each formula, by file name.
type formulae map[string][]byte

// Check refuses a release that has no tap to go to.
func (h *Homebrew) Check(_ context.Context, settings, payload jsondoc.Value) error {
	var options homebrewOptions
	if err := readOptions(settings, payload, &options); err != nil {
		return err
	}
	return options.requireTap()
}

// Publish commits the release's formulae to the tap, and pushes.
func (h *Homebrew) Publish(ctx context.Context, settings, payload jsondoc.Value) (jsondoc.Value, error) {
	var options homebrewOptions
	wanted, err := readRequest(settings, payload, &options)
	switch err = cmp.Or(err, options.requireTap()); {
	case err != nil:
		return jsondoc.Value{}, err
	case wanted.isPrerelease() && !options.Prereleases:
		return skipped("%s is a prerelease, and the setting prereleases is off", wanted.Version), nil
	}
	texts, err := h.formulae(ctx, wanted, options)
	if err != nil {
		return jsondoc.Value{}, err
	}
	tap := h.tapURL(options.Tap, wanted.LocalPath)
	// Each attempt starts from the tap as it now is, so a commit made meanwhile needs no merge.
	for attempt := 1; ; attempt++ {
		response, err := h.deliver(ctx, tap, texts, wanted)
		_, byGit := errors.AsType[*ports.GitError](err)
		switch {
		case !byGit:
			return response, err
		case attempt == maxPushes:
			return jsondoc.Value{}, fault.New(fault.GitCommandFailed, "%s", withoutLogin("cannot update the tap "+tap+": "+err.Error())).
				Hint("Check that git can push to it.").Hint("%s", resumeHint(wanted))
		}
	}
}

func (h *Homebrew) formulae(ctx context.Context, wanted release, options homebrewOptions) (formulae, error) {
	texts := formulae{}
	for _, given := range wanted.Artifacts {
		if filepath.Ext(given.Path) != ".rb" {
			continue
		}
		text, err := h.Files.ReadFile(absoluteFrom(wanted.LocalPath, given.Path), maxFormulaBytes)
		if err != nil {
			return nil, fault.IO("read the formula "+given.Path, err)
		}
		texts[filepath.Base(given.Path)] = text
	}
	if len(texts) > 0 {
		return texts, nil
	}
	return h.generate(ctx, wanted, options)
}

func (h *Homebrew) tapURL(setting, dir string) string {
	local := absoluteFrom(dir, h.Station.ExpandHome(setting))
	if _, err := h.Files.Stat(local); err == nil {
		return local
	}
	if isRepositoryName(setting) {
		return "https://" + publicHost + "/" + strings.TrimSuffix(setting, ".git") + ".git"
	}
	return setting
}

func (h *Homebrew) deliver(ctx context.Context, tap string, texts formulae, wanted release) (jsondoc.Value, error) {
	scratch, err := h.Files.TempDir()
	if err != nil {
		return jsondoc.Value{}, fault.IO("make a folder for the tap", err)
	}
	defer func() { _ = h.Files.RemoveAll(scratch) }()
	clone := filepath.Join(scratch, "tap")
	if err := h.Git.Checkout(ctx, tap, clone); err != nil {
		return jsondoc.Value{}, err
	}
	var paths []string
	for _, name := range slices.Sorted(maps.Keys(texts)) {
		path, old, err := h.locate(clone, name)
		if err != nil {
			return jsondoc.Value{}, fault.IO("read the tap's "+path, err)
		}
		if held := newerVersion(old, wanted.Version); held != "" {
			return skipped("the tap's %s is at %s, which is newer", path, held), nil
		}
		if err := h.Files.WriteFile(filepath.Join(clone, path), texts[name], 0o644); err != nil {
			return jsondoc.Value{}, fault.IO("write the tap's "+path, err)
		}
		paths = append(paths, path)
	}
	changed, err := h.Git.Deliver(ctx, clone, wanted.LocalPath, cmp.Or(wanted.ComponentID, paths[0])+" "+wanted.Version)
	return outcome(changed).With("tap", jsondoc.NewString(withoutLogin(tap))).With("formulae", jsondoc.NewStrings(paths)), err
}

// locate keeps to the tap's layout: Homebrew reads only the first of these folders that exists.
func (h *Homebrew) locate(clone, name string) (path string, old []byte, err error) {
	path = "Formula/" + name
	if atTop, _ := h.Files.ReadDir(clone); slices.ContainsFunc(atTop, func(entry fs.DirEntry) bool { return filepath.Ext(entry.Name()) == ".rb" }) {
		path = name
	}
	for _, folder := range []string{"Formula", "HomebrewFormula"} {
		if _, err := h.Files.Stat(filepath.Join(clone, folder)); err == nil {
			path = folder + "/" + name
			break
		}
	}
	old, err = h.Files.ReadFile(filepath.Join(clone, path), maxFormulaBytes)
	if errors.Is(err, fs.ErrNotExist) {
		return path, nil, nil
	}
	return path, old, err
}

// newerVersion returns the version that a formula states, if it is above ours.
func newerVersion(formula []byte, version string) string {
	stated := regexp.MustCompile(`(?m)^\s*version\s+["']([^"']+)["']`).FindSubmatch(formula)
	if stated == nil {
		return ""
	}
	held, heldErr := semver.NewVersion(string(stated[1]))
	ours, oursErr := semver.NewVersion(version)
	if heldErr != nil || oursErr != nil || !held.GreaterThan(ours) {
		return ""
	}
	return held.Original()
}
