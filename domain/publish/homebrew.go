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

	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/domain/version"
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

func (o homebrewOptions) leavesOut(wanted release) bool {
	return wanted.isPrerelease() && !o.Prereleases
}

// formulae holds the text of each formula, by file name.
type formulae map[string][]byte

// Check refuses a release that has nothing to make a formula from, or no tap to go to. It only reads.
func (h *Homebrew) Check(ctx context.Context, settings, payload jsondoc.Value) error {
	var options homebrewOptions
	wanted, err := readPlanned(settings, payload, &options)
	if err = cmp.Or(err, options.requireTap()); err != nil || options.leavesOut(wanted) {
		return err
	}
	if wanted.Artifacts != nil {
		if _, err := h.formulae(ctx, wanted, options); err != nil {
			return err
		}
	}
	ctx, cancel := context.WithTimeout(ctx, checkTimeout)
	defer cancel()
	tap := h.tapURL(options.Tap, wanted.LocalPath)
	err = h.inClone(ctx, tap, func(clone string) error {
		if trial, able := h.Git.(ports.GitPushTrial); able {
			return trial.TryPush(ctx, tap, clone)
		}
		return nil
	})
	if err == nil {
		return nil
	}
	problem := withoutLogin("cannot push to the tap " + tap + ": " + err.Error())
	if strings.Contains(tap, ":") && !filepath.IsAbs(tap) { // The fault may be the network's.
		return fault.New(fault.GitCommandFailed, "%s", problem).Hint("Check the setting tap_repo, and that git can push there.")
	}
	return fault.Invalid("settings.tap_repo", "%s", problem).Hint("Set tap_repo to OWNER/NAME, a URL or the path of a bare repository.")
}

// Publish commits the release's formulae to the tap, and pushes.
func (h *Homebrew) Publish(ctx context.Context, settings, payload jsondoc.Value) (jsondoc.Value, error) {
	var options homebrewOptions
	wanted, err := readRequest(settings, payload, &options)
	switch err = cmp.Or(err, options.requireTap()); {
	case err != nil:
		return jsondoc.Value{}, err
	case options.leavesOut(wanted):
		return skipped("%s is a prerelease, and the setting prereleases is off", wanted.Version), nil
	}
	texts, err := h.formulae(ctx, wanted, options)
	if err != nil {
		return jsondoc.Value{}, err
	}
	tap := h.tapURL(options.Tap, wanted.LocalPath)
	// Each attempt starts from the tap as it now is, so a commit made meanwhile needs no merge.
	for attempt := 1; ; attempt++ {
		var response jsondoc.Value
		err := h.inClone(ctx, tap, func(clone string) (err error) {
			response, err = h.deliver(ctx, tap, clone, texts, wanted)
			return err
		})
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

func (h *Homebrew) inClone(ctx context.Context, tap string, use func(clone string) error) error {
	scratch, err := h.Files.TempDir()
	if err != nil {
		return fault.IO("make a folder for the tap", err)
	}
	defer func() { _ = h.Files.RemoveAll(scratch) }()
	clone := filepath.Join(scratch, "tap")
	if err := h.Git.Checkout(ctx, tap, clone); err != nil {
		return err
	}
	return use(clone)
}

func (h *Homebrew) deliver(ctx context.Context, tap, clone string, texts formulae, wanted release) (jsondoc.Value, error) {
	var paths []string
	for _, name := range slices.Sorted(maps.Keys(texts)) {
		path, old, err := h.locate(clone, name)
		if err != nil {
			return jsondoc.Value{}, fault.IO("read the tap's "+path, err)
		}
		if held := newerVersion(old, wanted); held != "" {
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

// newerVersion returns a formula's version, if it is above ours. One that states none has it in the tag of its URL.
func newerVersion(formula []byte, ours release) string {
	var held string
	if stated := regexp.MustCompile(`(?m)^\s*version\s+["']([^"']+)["']`).FindSubmatch(formula); stated != nil {
		held = string(stated[1])
	} else if linked := regexp.MustCompile(`(?m)^\s*url\s+["'][^"']*/(?:download|archive|archive/refs/tags)/([^/"']+?)(?:/[^/"']+|\.tar\.gz|\.zip)["']`).FindSubmatch(formula); linked != nil {
		held = seriesOf(ours.Tag, ours.Version).versionIn(string(linked[1]))
	}
	if !version.Higher(held, ours.Version) {
		return ""
	}
	return held
}
