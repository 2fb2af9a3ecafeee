// Package discovery finds the sites on a server, by what extensions know of
// them, and sets a checkout up for deploys to them.
package discovery

import (
	"context"

	"homeboy/domain/catalog"
	"homeboy/domain/execution"
	"homeboy/domain/extension"
	"homeboy/domain/project"
	"homeboy/domain/remote"
	"homeboy/ports"
)

// Finder searches servers.
type Finder struct {
	Catalog    *catalog.Catalog
	Editor     *catalog.Editor
	Extensions *extension.Registry
	Contexts   *execution.Builder
	Servers    *remote.Servers
	Reporter   ports.Reporter
}

// Survey is what a server holds.
type Survey struct {
	ServerID string `json:"server_id"`
	Sites    []Site `json:"sites"`
}

// Site is an installation that an extension recognised. What it could not tell is "".
type Site struct {
	ExtensionID string `json:"extension_id"`
	BasePath    string `json:"base_path"`
	Name        string `json:"name"`
	Domain      string `json:"domain,omitempty"`
	TablePrefix string `json:"table_prefix,omitempty"`
	// Owner is the user that the site's files belong to.
	Owner string `json:"owner,omitempty"`
	*Layout
	ProjectID string `json:"project_id,omitempty"`
	// Created says that the project is new.
	Created bool `json:"created,omitempty"`
	// Completed says that the project gained a domain or table prefix that it lacked.
	Completed bool `json:"completed,omitempty"`
}

// Layout is how a site differs from the usual one, in a project's terms.
type Layout struct {
	PathMap    project.PathMap     `json:"path_map,omitempty"`
	SubTargets []project.SubTarget `json:"sub_targets,omitempty"`
}

// Discover lists a server's sites and, with create, makes a project for each that has none.
func (f *Finder) Discover(ctx context.Context, serverRef string, create bool) (Survey, error) {
	return f.DiscoverUnder(ctx, serverRef, nil, create)
}

// DiscoverUnder is Discover with more folders of the server to search.
func (f *Finder) DiscoverUnder(ctx context.Context, serverRef string, folders []string, create bool) (Survey, error) {
	server, err := f.Catalog.Server(ctx, serverRef)
	if err != nil {
		return Survey{}, err
	}
	host, err := f.Servers.Connect(ctx, server)
	if err != nil {
		return Survey{}, err
	}
	sites, err := f.find(ctx, search{server: server, host: host, extensions: f.searchers(), folders: folders})
	if err == nil && create {
		err = f.register(ctx, server.ID, sites)
	}
	survey := Survey{ServerID: server.ID, Sites: []Site{}}
	for _, one := range sites {
		survey.Sites = append(survey.Sites, one.Site)
	}
	return survey, err
}

func (f *Finder) register(ctx context.Context, serverID string, sites []*found) error {
	ids, err := f.newIDs(ctx)
	if err != nil {
		return err
	}
	return f.Editor.Apply(ctx, projectChanges(serverID, sites, ids))
}

// searchers gives the installed and bundled extensions that can find sites. It
// warns of whatever would make an empty result misleading.
func (f *Finder) searchers() []extension.Extension {
	canSearch := func(manifest extension.Manifest) bool { return manifest.Platform.Discovery != nil }
	able := f.able(canSearch)
	if len(able) == 0 {
		f.Reporter.Warn("no extension can find sites; that takes platform.discovery in its manifest")
	}
	return able
}

func (f *Finder) able(fits func(extension.Manifest) bool) (able []extension.Extension) {
	ids, err := f.Extensions.IDs()
	if err != nil {
		f.Reporter.Warn(err.Error())
	}
	for _, id := range append(ids, f.Extensions.Uninstalled(fits)...) {
		if ext, err := f.Extensions.Use(id); err != nil {
			f.Reporter.Warn("the extension " + id + " is left out: " + err.Error())
		} else if fits(ext.Manifest) {
			able = append(able, ext)
		}
	}
	return able
}
