package discovery

import (
	"cmp"
	"context"
	_ "embed" // for the script
	"maps"
	"path"
	"slices"
	"strings"

	"homeboy/domain/parallel"
	"homeboy/domain/project"
	"homeboy/domain/remote"
	"homeboy/ports"
)

//go:embed copies.sh
var copiesScript string

// holding is what a site has of a checkout.
type holding struct {
	*found

	// copies names the folders whose main file has the checkout's name.
	copies []string
	// occupied is true if something is at the component's own path.
	occupied bool
	// closed is true if the login may not look.
	closed bool
	err    error
}

// home gives the folder of a site that holds the checkout's kind, or "" if the
// component is meant for some other place.
func (c checkout) home(site *found) string {
	if c.name == "" || c.component.RemotePath != "" && path.Base(path.Dir(path.Clean(c.component.RemotePath))) != path.Base(c.kind.Folder) {
		return ""
	}
	return site.locate(c.kind.Folder)
}

// locate gives the absolute path at which a site has a usual path.
func (s *found) locate(usual string) string {
	return joinUnlessAbsolute(s.BasePath, s.layout().PathMap.Apply(usual))
}

func joinUnlessAbsolute(base, name string) string {
	if path.IsAbs(name) {
		return path.Clean(name)
	}
	return path.Join(base, name)
}

// target gives the absolute path that a site would have the checkout at, going by its remote path.
func (c checkout) target(site *found, remotePath string) string {
	if home := c.home(site); home != "" {
		return path.Join(home, path.Base(remotePath))
	}
	return site.locate(remotePath)
}

// holdings goes by the name in a main file, since a folder may be called anything.
func (c checkout) holdings(ctx context.Context, host ports.Host, sites []*found, remotePath string) ([]holding, error) {
	held := parallel.Map(sites, sitesAtOnce, func(site *found) holding {
		var output strings.Builder
		script := withArguments(copiesScript, c.target(site, remotePath), c.home(site), c.kind.Files, c.name)
		status, err := host.Run(ctx, ports.Script{Text: script, Stdout: &output})
		one := holding{found: site, closed: status != 0, err: remote.Fault(err)}
		for line := range strings.Lines(output.String()) {
			one.occupied = one.occupied || line == "exists\n"
			folder, rest, _ := strings.Cut(strings.TrimPrefix(line, "./"), "/")
			if _, text, found := strings.Cut(rest, ":"); found && strings.EqualFold(nameIn(c.names, text), c.name) && !slices.Contains(one.copies, folder) {
				one.copies = append(one.copies, folder)
			}
		}
		return one
	})
	for _, one := range held {
		if one.err != nil {
			return nil, one.err
		}
	}
	return held, nil
}

// commonFolder gives the name under which most sites have the checkout.
func commonFolder(held []holding, otherwise string) string {
	counts := map[string]int{otherwise: 0}
	for _, one := range held {
		for _, folder := range one.copies {
			counts[folder]++
		}
	}
	best := otherwise
	for _, folder := range slices.Sorted(maps.Keys(counts)) {
		if counts[folder] > counts[best] {
			best = folder
		}
	}
	return best
}

// judge says what to do with a site, and where in it the checkout belongs.
func (c checkout) judge(site holding, remotePath string) (status Status, target, reason string) {
	target = c.target(site.found, remotePath)
	_, inside := under(site.BasePath, target)
	switch {
	case site.project != nil && slices.ContainsFunc(site.project.LinkedIDs(), c.component.AnswersTo):
		return AlreadyLinked, site.deploysTo(remotePath), ""
	case site.closed:
		return Unclear, target, "this login may not look in its folders"
	case slices.Contains(site.copies, path.Base(target)), site.occupied && inside && c.home(site.found) == "":
		return Linked, target, ""
	case len(site.copies) == 1:
		return Linked, path.Join(path.Dir(target), site.copies[0]), ""
	case len(site.copies) > 1:
		return Unclear, target, "it has several copies: " + strings.Join(site.copies, ", ")
	case site.occupied:
		return Unclear, target, "its " + path.Base(target) + " holds something else"
	case site.project != nil && site.project.PathMap.Apply(remotePath) != remotePath:
		return Absent, site.deploysTo(remotePath), "" // With no copy to go by, the project's word stands.
	}
	return Absent, target, ""
}

// base is the absolute base path of the site's project, present or to come.
func (s *found) base() string { return cmp.Or(s.projectBase, s.BasePath) }

// deploysTo gives the absolute path that the site's project makes of a remote path.
func (s *found) deploysTo(remotePath string) string {
	known := cmp.Or(s.project, &project.Project{PathMap: s.layout().PathMap})
	return joinUnlessAbsolute(s.base(), known.PathMap.Apply(remotePath))
}

// relative spells a path in the site from its project's base path, if it lies there.
func (s *found) relative(name string) string {
	if rest, inside := under(s.base(), name); inside {
		return rest
	}
	// The project may reach the same folder by another path.
	if rest, inside := under(s.BasePath, name); inside && s.realProjectBase == s.realBase {
		return rest
	}
	return name
}
