package deploy

import (
	"path"
	"slices"
	"strings"
	"unicode"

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

// targetDir resolves a component's remote_path, and refuses a dangerous one.
func targetDir(basePath string, of component.Component) (string, error) {
	refuse := func(format string, args ...any) error {
		return fault.New(fault.DeployBadTarget, format, args...).
			Hint("Give the component's own folder: homeboy component set %s --remote-path wp-content/plugins/%[1]s", of.ID)
	}
	base, dir := path.Clean(basePath), path.Clean(of.RemotePath)
	climbs := dir == ".." || strings.HasPrefix(dir, "../")
	if !path.IsAbs(dir) {
		dir = path.Join(base, dir)
	}
	switch {
	case strings.TrimSpace(of.RemotePath) == "":
		return "", refuse("component %q has no remote_path", of.ID)
	case dir == "/" || strings.HasPrefix(base+"/", dir+"/"):
		return "", refuse("the target %s is the project's base path, or above it", dir)
	case climbs:
		return "", refuse("remote_path %q climbs out of the project's base path", of.RemotePath)
	case slices.ContainsFunc(sharedFolders(), func(shared string) bool { return strings.HasSuffix(dir, shared) }):
		return "", refuse("the target %s is a folder that many components share", dir)
	case strings.Contains(dir, `\`):
		return "", refuse("the target %s has a backslash; paths on a server take forward slashes", dir)
	case strings.ContainsFunc(dir, unicode.IsControl) || slices.Contains(strings.Split(dir, "/"), ".homeboy"):
		return "", refuse("%q cannot be a target", dir)
	}
	return dir, nil
}

// place describes a job's target. The site is connected.
func (j *job) place() (target.Place, error) {
	dir, err := targetDir(j.site.basePath, j.component)
	if err != nil {
		return target.Place{}, err
	}
	j.result.RemotePath = jsondoc.Nullable(dir)
	place := target.Place{
		Dir: dir, Base: j.site.basePath, StatePath: j.site.statePath, VersionFile: j.source.versionTarget.File,
		Preserve: slices.Clone(j.component.Preserve), Volatile: j.component.Volatile,
	}
	if strings.HasPrefix(place.StatePath+"/", dir+"/") {
		return place, fault.New(fault.DeployBadTarget, "state_path %s lies inside the target %s", place.StatePath, dir).
			Hint("Move the project's state_path out of it.")
	}
	for _, other := range j.site.components {
		otherDir, _ := targetDir(j.site.basePath, other) // one with no target has nothing to lose
		if inside, nested := strings.CutPrefix(otherDir, dir+"/"); nested {
			place.Preserve = append(place.Preserve, target.Literal(inside))
		}
	}
	return place, nil
}
