package deploy

import (
	"context"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"homeboy/domain/artifact"
	"homeboy/domain/component"
	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/domain/target"
)

// sharedFolders hold many components, so replacing one would destroy the others.
func sharedFolders() []string {
	return []string{
		"/plugins", "/themes", "/mu-plugins", "/wp-content", "/wp-content/uploads",
		"/node_modules", "/vendor", "/packages", "/extensions",
	}
}

// isShared also knows those folders under the names that the project gives them.
func (s *site) isShared(dir, base string) bool {
	return slices.ContainsFunc(sharedFolders(), func(shared string) bool {
		moved := s.project.PathMap.Apply(shared[1:])
		return strings.HasSuffix(dir, shared) || dir == moved || dir == path.Join(base, moved)
	})
}

func startsAtHome(remotePath string) bool {
	return remotePath == "~" || strings.HasPrefix(remotePath, "~/")
}

// singleFile returns the name, or the glob, of a component that ships as one
// file. Others' artifacts may not be built, so then the name must tell.
func (r *run) singleFile(ctx context.Context, one component.Component) string {
	one.BuildArtifact, _ = r.Builder.Artifact(one) // an extension that cannot be read is reported with its job
	name := filepath.Base(one.BuildArtifact)
	if one.BuildArtifact == "" || one.ExtractCommand != "" || one.DeployStrategy == component.StrategyGit || artifact.IsArchive(name) {
		return ""
	}
	isFile := path.Ext(name) != "" && name != "." && name != ".."
	if dir, err := r.Catalog.LocalDir(ctx, one); err == nil {
		if info, err := r.Files.Stat(artifact.Resolve(dir, r.Station.ExpandHome(one.BuildArtifact))); err == nil {
			isFile = !info.IsDir()
		}
	}
	if !isFile {
		return ""
	}
	return name
}

// namesItsFile is true of a single file whose remote_path ends in its own name.
// Without an extension, that is as likely a folder for a program of its name.
func (s *site) namesItsFile(of component.Component) bool {
	return s.files[of.ID] == path.Base(of.RemotePath) && path.Ext(of.RemotePath) != ""
}

// plannedDir is targetDir for a site that may not be connected, and so may not be absolute.
func (s *site) plannedDir(of component.Component) (string, error) {
	return s.resolve(of, s.project.BasePath, "~")
}

// targetDir resolves a component's remote_path, and refuses a dangerous one.
func (s *site) targetDir(of component.Component) (string, error) {
	return s.resolve(of, s.basePath, s.home)
}

func (s *site) resolve(of component.Component, basePath, home string) (string, error) {
	refuse := func(format string, args ...any) error {
		return fault.New(fault.DeployBadTarget, format, args...).
			Hint("Give the component's own folder: homeboy component set %s --remote-path wp-content/plugins/%[1]s", of.ID)
	}
	base, dir := path.Clean(basePath), path.Clean(of.RemotePath)
	climbs := dir == ".." || strings.HasPrefix(dir, "../")
	switch {
	case startsAtHome(of.RemotePath):
		dir, climbs = path.Join(home, of.RemotePath[1:]), !startsAtHome(dir)
	case !path.IsAbs(dir):
		dir = path.Join(base, dir)
	}
	switch {
	case strings.TrimSpace(of.RemotePath) == "":
		return "", refuse("component %q has no remote_path", of.ID)
	case strings.HasPrefix(of.RemotePath, "~") && !startsAtHome(of.RemotePath):
		return "", refuse("remote_path %q starts in another user's home; write the whole path", of.RemotePath)
	case dir == "/" || dir == home || strings.HasPrefix(base+"/", dir+"/"):
		return "", refuse("the target %s is the project's base path, or above it", dir)
	case climbs:
		return "", refuse("remote_path %q climbs out of the project's base path", of.RemotePath)
	case s.isShared(dir, base):
		return "", refuse("the target %s is a folder that many components share", dir)
	case strings.Contains(dir, `\`):
		return "", refuse("the target %s has a backslash; paths on a server take forward slashes", dir)
	case strings.ContainsFunc(dir, unicode.IsControl) || slices.Contains(strings.Split(dir, "/"), ".homeboy"):
		return "", refuse("%q cannot be a target", dir)
	case s.namesItsFile(of):
		return path.Dir(dir), nil
	}
	return dir, nil
}

// place describes a job's target. The site is connected.
func (j *job) place() (target.Place, error) {
	dir, err := j.site.targetDir(j.component)
	if err != nil {
		return target.Place{}, err
	}
	j.result.RemotePath = jsondoc.Nullable(dir)
	place := target.Place{
		Dir: dir, Base: j.site.basePath, StatePath: j.site.statePath, VersionFile: j.source.versionTarget.File,
		Preserve: slices.Concat(j.component.Preserve, j.othersInside(dir)), Volatile: j.component.Volatile,
	}
	if j.site.namesItsFile(j.component) {
		place.File = j.site.files[j.component.ID]
	} else if strings.HasPrefix(place.StatePath+"/", dir+"/") {
		return place, fault.New(fault.DeployBadTarget, "state_path %s lies inside the target %s", place.StatePath, dir).
			Hint("Move the project's state_path out of it.")
	}
	return place, nil
}

// othersInside returns a glob for each of the project's other components that lies in a folder.
func (j *job) othersInside(dir string) (globs []string) {
	for _, other := range j.site.components {
		otherDir, _ := j.site.targetDir(other) // one with no target has nothing to lose
		inside, nested := strings.CutPrefix(otherDir+"/", dir+"/")
		if glob := target.Literal(inside) + j.site.files[other.ID]; nested && glob != "" && other.ID != j.component.ID {
			globs = append(globs, glob)
		}
	}
	return globs
}

// refuseTaken keeps one component from wiping out another that has the same target.
func (j *job) refuseTaken(locked *target.Locked) error {
	live, known := locked.Live()
	if !known || locked.Vacant() || j.component.AnswersTo(live.Component) {
		return nil
	}
	for _, other := range j.site.components {
		if dir, _ := j.site.targetDir(other); dir == locked.Place.Dir && other.AnswersTo(live.Component) {
			return fault.New(fault.DeployBadTarget, "%s holds the component %q, which has the same remote_path", path.Join(dir, locked.Place.File), other.ID).
				Hint("Give %s a folder of its own. To replace %s with it, first run: homeboy project components remove %s %[2]s", j.component.ID, other.ID, j.site.project.ID)
		}
	}
	j.warn("the target held the component %q, which is kept as release %d", live.Component, live.Number)
	return nil
}
