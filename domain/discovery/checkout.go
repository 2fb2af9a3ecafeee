package discovery

import (
	"cmp"
	"context"
	"path"
	"path/filepath"
	"regexp"
	"strings"

	"homeboy/domain/catalog"
	"homeboy/domain/component"
	"homeboy/domain/extension"
	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/domain/slug"
	"homeboy/domain/version"
	"homeboy/ports"
)

// checkout is the folder that is being set up.
type checkout struct {
	dir string
	// ext, kind and name are unset if no extension recognises it.
	ext  extension.Extension
	kind extension.ComponentKind
	name string
	// names has the name in its first group.
	names *regexp.Regexp
	// component is what the config and its homeboy.json say so far.
	component component.Component
	stored    bool
}

// findCheckout looks in the working folder, and then upwards within its repository.
func (s *Setup) findCheckout(ctx context.Context) (checkout, error) {
	knowing := s.Finder.able(func(manifest extension.Manifest) bool {
		return manifest.Platform.Discovery != nil && len(manifest.Platform.ComponentKinds) > 0
	})
	top := cmp.Or(s.Finder.Catalog.GitRoot(s.Station.WorkDir), s.Station.WorkDir)
	for dir := s.Station.WorkDir; ; dir = filepath.Dir(dir) {
		if found, err := s.recognise(knowing, dir); err != nil {
			return found, err
		} else if found.name != "" {
			return s.withComponent(ctx, found, knowing)
		}
		if dir == top || dir == filepath.Dir(dir) {
			break
		}
	}
	// The user's own description will do for anything else.
	known, err := s.Finder.Catalog.ComponentHere(ctx)
	if fault.Is(err, fault.MissingArgument) || err == nil && known.RemotePath == "" {
		return checkout{}, s.unrecognised(knowing)
	} else if err != nil {
		return checkout{}, err
	}
	dir, err := s.Finder.Catalog.LocalDir(ctx, known)
	if err != nil {
		return checkout{}, err
	}
	return s.withComponent(ctx, checkout{dir: dir}, knowing)
}

func (s *Setup) recognise(knowing []extension.Extension, dir string) (checkout, error) {
	entries, err := s.Files.ReadDir(dir)
	if err != nil {
		return checkout{}, fault.IO("read "+dir, err)
	}
	for _, ext := range knowing {
		for _, kind := range ext.Platform.ComponentKinds {
			names, err := regexp.Compile("(?m)" + kind.NamePattern)
			if err != nil || names.NumSubexp() == 0 {
				return checkout{}, fault.InvalidValue("platform.component_kinds", kind.NamePattern,
					"the name_pattern of the extension %s must be a regular expression with a group", ext.ID)
			}
			for _, entry := range entries {
				if fits, _ := path.Match(kind.Files, entry.Name()); !fits {
					continue
				}
				text, _ := s.Files.ReadFile(filepath.Join(dir, entry.Name()), version.MaxFileSize) // What cannot be read names nothing.
				if name := nameIn(names, string(text)); name != "" {
					return checkout{dir: dir, ext: ext, kind: kind, name: name, names: names}, nil
				}
			}
		}
	}
	return checkout{}, nil
}

func nameIn(names *regexp.Regexp, text string) string {
	if match := names.FindStringSubmatch(strings.TrimPrefix(text, "\ufeff")); match != nil {
		return strings.TrimSpace(match[1])
	}
	return ""
}

func (s *Setup) unrecognised(knowing []extension.Extension) error {
	var kinds []string
	for _, ext := range knowing {
		for _, kind := range ext.Platform.ComponentKinds {
			kinds = append(kinds, ext.Name+" "+kind.Name)
		}
	}
	refusal := fault.Invalid("path", "%s holds no %s", s.Station.WorkDir, cmp.Or(strings.Join(kinds, " or "), "component that an extension knows")).
		Hint("Run setup in the folder that has its main file, or first describe it: homeboy component create --local-path . --remote-path PATH")
	for _, ext := range s.Finder.Extensions.All() {
		if why := s.Finder.Extensions.Outdated(ext); why != "" {
			refusal = refusal.Hint("The extension %s is out of date, since %s", ext.ID, why)
		} else if ext.Platform.Discovery != nil && len(ext.Platform.ComponentKinds) == 0 {
			refusal = refusal.Hint("The installed extension %s has no platform.component_kinds, so it recognises no checkout.", ext.ID)
		}
	}
	return refusal
}

// withComponent adds the component that lives in the folder, or else names a new one.
func (s *Setup) withComponent(ctx context.Context, found checkout, knowing []extension.Extension) (checkout, error) {
	records := s.Finder.Catalog
	known, err := records.ComponentAt(ctx, "", found.dir)
	described := err == nil
	if fault.Is(err, fault.MissingArgument) {
		known, err = component.Component{ID: cmp.Or(slug.Of(filepath.Base(found.dir)), slugOf(found.name), found.kind.Name)}, nil
	}
	if err != nil {
		return found, err
	}
	found.component = known
	if found.stored, err = records.IsStored(ctx, ports.KindComponent, known.ID); err != nil || !found.stored {
		return found, err
	}
	namesake, err := records.Component(ctx, known.ID)
	if err != nil {
		return found, err
	}
	elsewhere, err := records.LocalDir(ctx, namesake)
	if err == nil && s.sameFolder(elsewhere, found.dir) {
		return found, nil
	}
	// Two checkouts of one thing would overwrite each other's deploys.
	if other, _ := s.recognise(knowing, elsewhere); described || err != nil || other.name == found.name {
		return found, fault.Invalid("path", "the component %q is registered with another folder, %s", known.ID, namesake.LocalPath).
			Hint("To deploy it from this one, run `homeboy component set %s --local-path .` and then setup again.", known.ID)
	}
	found.stored = false
	return found, nil
}

func (s *Setup) sameFolder(one, other string) bool {
	one, oneErr := s.Files.RealPath(one)
	other, otherErr := s.Files.RealPath(other)
	return oneErr == nil && otherErr == nil && one == other
}

// componentChange stores what the component lacks, and never what its homeboy.json already says.
func (s *Setup) componentChange(ctx context.Context, of *checkout, remotePath string) (catalog.Change, error) {
	fields := jsondoc.NewObject()
	if !of.stored {
		fields = fields.With("local_path", jsondoc.NewString(of.dir))
	}
	if of.component.RemotePath == "" {
		fields = fields.With("remote_path", jsondoc.NewString(remotePath))
	}
	if _, linked := of.component.Extensions[of.ext.ID]; !linked && of.ext.ID != "" {
		// A stored field hides the whole of the repository's.
		links, err := jsondoc.From(of.component.Extensions)
		if err != nil {
			return catalog.Change{}, err
		}
		fields = fields.With("extensions", links.With(of.ext.ID, jsondoc.NewObject()))
	}
	if of.component.VersionTargets == nil {
		targets, err := s.versionTargets(ctx, of)
		if err != nil {
			return catalog.Change{}, err
		}
		if len(targets.Items()) > 0 {
			fields = fields.With("version_targets", targets)
		}
	}
	return catalog.Change{Kind: ports.KindComponent, ID: of.component.ID, New: !of.stored, Fields: fields}, nil
}

func (s *Setup) versionTargets(ctx context.Context, of *checkout) (jsondoc.Value, error) {
	global, err := s.Settings.Load()
	if err != nil {
		return jsondoc.Value{}, err
	}
	found := version.Search{
		Files: s.Files, History: s.History, Candidates: global.Defaults.VersionCandidates,
		Owner: version.TagOwner{Format: of.component.TagFormat, Names: []string{of.component.ID}},
	}.In(ctx, of.dir)
	for _, note := range found.Notes(of.component.ID) {
		s.Finder.Reporter.Warn(note)
	}
	of.component.VersionTargets = found.Stored()
	return jsondoc.From(of.component.VersionTargets)
}
