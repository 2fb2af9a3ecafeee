package discovery

import (
	"cmp"
	"context"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"

	"homeboy/domain/catalog"
	"homeboy/domain/jsondoc"
	"homeboy/domain/project"
	"homeboy/domain/remote"
	"homeboy/domain/slug"
	"homeboy/ports"
)

// maxIDLength keeps an id that comes from a site's title fit to type.
const maxIDLength = 60

// matchProjects gives each site the project that it has, by whatever path leads there.
func (f *Finder) matchProjects(ctx context.Context, in search, sites []*found) error {
	projects, bases, err := f.projectsOn(ctx, in)
	if err != nil {
		return err
	}
	dirs := slices.Clone(bases)
	for _, site := range sites {
		dirs = append(dirs, site.BasePath)
	}
	resolved, err := realPaths(ctx, in.host, dirs)
	if err != nil {
		return err
	}
	for at, site := range sites {
		site.realBase = cmp.Or(resolved[len(bases)+at], site.BasePath)
		site.mapFolders()
		for i := range projects {
			base := cmp.Or(resolved[i], bases[i])
			_, withinBase := under(site.realBase, base)
			_, aboveDir := under(base, site.realDir)
			if site.project == nil && (base == site.realBase || withinBase && aboveDir) {
				site.project, site.ProjectID = &projects[i], projects[i].ID
				site.projectBase, site.realProjectBase = bases[i], base
			}
		}
	}
	return nil
}

// projectsOn gives a server's projects, and the absolute base path of each. Those
// of another login to the same machine count too, so that no site gets a second.
func (f *Finder) projectsOn(ctx context.Context, in search) (projects []project.Project, bases []string, err error) {
	all, err := f.Catalog.Projects(ctx)
	if err != nil {
		return nil, nil, err
	}
	for _, site := range all {
		if site.ServerID == "" || site.BasePath == "" || strings.Contains(site.BasePath, "\n") {
			continue
		}
		// The project may name the server by an alias.
		server, err := f.Catalog.Server(ctx, site.ServerID)
		sameMachine := strings.EqualFold(server.Host, in.server.Host) && server.Port == in.server.Port && path.IsAbs(site.BasePath)
		if err != nil || server.ID != in.server.ID && !sameMachine {
			continue
		}
		base, err := remote.Absolute(ctx, in.host, site.BasePath)
		if err != nil {
			return nil, nil, err
		}
		projects, bases = append(projects, site), append(bases, base)
	}
	return projects, bases, nil
}

// mapFolders notes the folders that are not where the others imply.
func (s *found) mapFolders() {
	moved := project.PathMap{}
	for _, usual := range slices.Sorted(maps.Keys(s.folders)) {
		actual := s.folders[usual]
		for _, base := range []string{s.BasePath, s.realBase} {
			if rest, inside := under(base, actual); inside {
				actual = cmp.Or(rest, ".")
			}
		}
		if moved.Apply(usual) != actual {
			moved[usual] = actual
		}
	}
	if len(moved) > 0 {
		s.Layout = cmp.Or(s.Layout, &Layout{})
		s.PathMap = moved
	}
}

func (s *found) layout() Layout { return *cmp.Or(s.Layout, &Layout{}) }

// projectChanges makes one project of a path, however many extensions found it,
// and completes those that exist.
func projectChanges(serverID string, sites []*found, ids *newIDs) (changes []catalog.Change) {
	madeAt := map[string]int{}
	for _, site := range sites {
		if site.project != nil {
			if fields := site.lacking(*site.project); len(fields.Members()) > 0 {
				changes, site.Completed = append(changes, catalog.Change{Kind: ports.KindProject, ID: site.ProjectID, Fields: fields}), true
			}
			continue
		}
		at, made := madeAt[site.realBase]
		if !made {
			at, madeAt[site.realBase] = len(changes), len(changes)
			id := ids.take(cmp.Or(slugOf(site.Name), slugOf(site.Domain), slugOf(path.Base(site.BasePath)), "site"))
			changes = append(changes, catalog.Change{Kind: ports.KindProject, ID: id, New: true, Fields: site.spec(serverID)})
		}
		changes[at].Fields = site.linked(changes[at].Fields)
		site.ProjectID, site.Created = changes[at].ID, true
	}
	return changes
}

// lacking leaves out the layout, which would move a project's deploys and change its commands.
func (s *found) lacking(known project.Project) jsondoc.Value {
	fields := jsondoc.NewObject()
	if known.Domain == "" && s.Domain != "" {
		fields = fields.With("domain", jsondoc.NewString(s.Domain))
	}
	if known.TablePrefix == "" && s.TablePrefix != "" {
		fields = fields.With("table_prefix", jsondoc.NewString(s.TablePrefix))
	}
	return fields
}

func (s *found) spec(serverID string) jsondoc.Value {
	spec := s.lacking(project.Project{}).With("server_id", jsondoc.NewString(serverID)).With("base_path", jsondoc.NewString(s.BasePath))
	layout, _ := jsondoc.From(s.layout()) // It holds only text and numbers.
	for _, member := range layout.Members() {
		spec = spec.With(member.Key, member.Value)
	}
	return spec
}

func (s *found) linked(spec jsondoc.Value) jsondoc.Value {
	spec = spec.With("extensions", spec.Get("extensions").With(s.ext.ID, jsondoc.NewObject()))
	spec = s.pinned(spec, "remote_files", "pinned_files", s.ext.Platform.DefaultPinnedFiles)
	return s.pinned(spec, "remote_logs", "pinned_logs", s.ext.Platform.DefaultPinnedLogs)
}

func (s *found) pinned(spec jsondoc.Value, group, list string, paths []string) jsondoc.Value {
	for _, file := range paths {
		file = s.layout().PathMap.Apply(file)
		pins := spec.Get(group, list)
		if !slices.ContainsFunc(pins.Items(), func(pin jsondoc.Value) bool { return pin.Get("path").Text() == file }) {
			pin := jsondoc.NewObject().With("path", jsondoc.NewString(file))
			spec = spec.With(group, jsondoc.NewObject().With(list, pins.Append(pin)))
		}
	}
	return spec
}

// newIDs hands out ids that no record has.
type newIDs struct {
	taken func(string) bool
	given []string
}

func (f *Finder) newIDs(ctx context.Context) (*newIDs, error) {
	taken, err := f.Catalog.Names(ctx)
	return &newIDs{taken: taken}, err
}

// take adds a number to a stem that is in use.
func (n *newIDs) take(stem string) string {
	id := stem
	for number := 2; n.taken(id) || slices.Contains(n.given, id); number++ {
		id = stem + "-" + strconv.Itoa(number)
	}
	n.given = append(n.given, id)
	return id
}

func slugOf(name string) string {
	id := slug.Of(strings.NewReplacer(".", "-", ":", "-", "/", "-").Replace(name))
	return strings.TrimRight(id[:min(len(id), maxIDLength)], "-")
}
