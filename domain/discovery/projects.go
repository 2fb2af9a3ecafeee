package discovery

import (
	"cmp"
	"context"
	"path"
	"slices"
	"strconv"
	"strings"

	"homeboy/domain/extension"
	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/domain/remote"
	"homeboy/domain/slug"
	"homeboy/ports"
)

// maxIDLength keeps an id that comes from a site's title fit to type.
const maxIDLength = 60

func (f *Finder) matchProjects(ctx context.Context, host ports.Host, survey Survey) error {
	projects, err := f.Catalog.Projects(ctx)
	if err != nil {
		return err
	}
	byPath := map[string]string{}
	for _, site := range projects {
		if site.ServerID == "" || site.BasePath == "" {
			continue
		}
		// The project may name the server by an alias.
		if server, err := f.Catalog.Server(ctx, site.ServerID); err != nil || server.ID != survey.ServerID {
			continue
		}
		base, err := remote.Absolute(ctx, host, site.BasePath)
		if err != nil {
			return err
		}
		byPath[base] = cmp.Or(byPath[base], site.ID)
	}
	for i, site := range survey.Sites {
		survey.Sites[i].ProjectID = byPath[site.BasePath]
	}
	return nil
}

// createProjects makes one project of a path, however many extensions found it.
func (f *Finder) createProjects(ctx context.Context, survey Survey) error {
	for first := range survey.Sites {
		site := &survey.Sites[first]
		if site.ProjectID != "" {
			continue
		}
		spec := jsondoc.NewObject().With("server_id", jsondoc.NewString(survey.ServerID)).With("base_path", jsondoc.NewString(site.BasePath))
		var same []*Site
		for i := range survey.Sites {
			if other := &survey.Sites[i]; other.BasePath == site.BasePath {
				ext, err := f.Extensions.Get(other.ExtensionID)
				if err != nil {
					return err
				}
				spec, same = linked(spec, ext), append(same, other)
			}
		}
		id, err := f.create(ctx, *site, spec)
		if err != nil {
			return err
		}
		for _, other := range same {
			other.ProjectID, other.Created = id, true
		}
	}
	return nil
}

func linked(spec jsondoc.Value, ext extension.Extension) jsondoc.Value {
	spec = spec.With("extensions", spec.Get("extensions").With(ext.ID, jsondoc.NewObject()))
	spec = pinned(spec, "remote_files", "pinned_files", ext.Platform.DefaultPinnedFiles)
	return pinned(spec, "remote_logs", "pinned_logs", ext.Platform.DefaultPinnedLogs)
}

func pinned(spec jsondoc.Value, group, list string, paths []string) jsondoc.Value {
	for _, file := range paths {
		pins := spec.Get(group, list)
		if !slices.ContainsFunc(pins.Items(), func(pin jsondoc.Value) bool { return pin.Get("path").Text() == file }) {
			pin := jsondoc.NewObject().With("path", jsondoc.NewString(file))
			spec = spec.With(group, jsondoc.NewObject().With(list, pins.Append(pin)))
		}
	}
	return spec
}

// create names the project after the site, with a number if any record has that name.
func (f *Finder) create(ctx context.Context, site Site, spec jsondoc.Value) (string, error) {
	stem := cmp.Or(slugOf(site.Name), slugOf(path.Base(site.BasePath)), "site")
	for number := 1; ; number++ {
		id := stem
		if number > 1 {
			id += "-" + strconv.Itoa(number)
		}
		made, err := f.Editor.Create(ctx, ports.KindProject, spec.With("id", jsondoc.NewString(id)), true)
		if !made.Skipped && !taken(err, id) {
			return made.ID, err
		}
	}
}

// taken reports whether a record has the id, or has it as an alias.
func taken(err error, id string) bool {
	return fault.Is(err, fault.ConfigIDCollision) || fault.Is(err, fault.InvalidArgument) && fault.From(err).Details["id"] == id
}

func slugOf(name string) string {
	id := slug.Of(strings.ReplaceAll(name, ".", "-"))
	return strings.TrimRight(id[:min(len(id), maxIDLength)], "-")
}
