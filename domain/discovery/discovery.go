// Package discovery finds the sites on a server, by what extensions know of them.
package discovery

import (
	"context"
	"path"
	"slices"
	"strings"

	"homeboy/domain/catalog"
	"homeboy/domain/execution"
	"homeboy/domain/extension"
	"homeboy/domain/fault"
	"homeboy/domain/remote"
	"homeboy/domain/template"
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

// Site is an installation that an extension recognised.
type Site struct {
	ExtensionID string `json:"extension_id"`
	BasePath    string `json:"base_path"`
	Name        string `json:"name"`
	ProjectID   string `json:"project_id,omitempty"`
	// Created says that the project is new.
	Created bool `json:"created,omitempty"`
}

// Discover lists a server's sites and, with create, makes a project for each that has none.
func (f *Finder) Discover(ctx context.Context, serverRef string, create bool) (Survey, error) {
	server, err := f.Catalog.Server(ctx, serverRef)
	if err != nil {
		return Survey{}, err
	}
	host, err := f.Servers.Connect(ctx, server)
	if err != nil {
		return Survey{}, err
	}
	survey := Survey{ServerID: server.ID, Sites: []Site{}}
	for _, ext := range f.searchers() {
		sites, err := f.search(ctx, host, ext)
		if err != nil {
			return Survey{}, err
		}
		survey.Sites = append(survey.Sites, sites...)
	}
	if err := f.matchProjects(ctx, host, survey); err != nil || !create {
		return survey, err
	}
	return survey, f.createProjects(ctx, survey)
}

// searchers warns of whatever would make an empty result misleading.
func (f *Finder) searchers() []extension.Extension {
	ids, err := f.Extensions.IDs()
	if err != nil {
		f.Reporter.Warn(err.Error())
	}
	var able []extension.Extension
	for _, id := range ids {
		if ext, err := f.Extensions.Get(id); err != nil {
			f.Reporter.Warn("the extension " + id + " is left out: " + err.Error())
		} else if ext.Platform.Discovery != nil {
			able = append(able, ext)
		}
	}
	if len(able) == 0 {
		f.Reporter.Warn("no installed extension can find sites; for WordPress, run: homeboy extension install wordpress")
	}
	return able
}

func (f *Finder) search(ctx context.Context, host ports.Host, ext extension.Extension) ([]Site, error) {
	built, err := f.Contexts.Build(ctx, execution.Request{Extension: ext})
	if err != nil {
		return nil, err
	}
	rules := ext.Platform.Discovery
	found, err := ask(ctx, built, host, rules.FindCommand)
	if err != nil {
		return nil, err
	}
	if err := f.checkSearch(ext, found); err != nil {
		return nil, err
	}
	var sites []Site
	for line := range strings.Lines(found.Stdout) {
		if line = strings.TrimRight(line, "\r\n"); strings.TrimSpace(line) == "" {
			continue
		}
		if rules.BasePathTransform == "dirname" {
			line = path.Dir(path.Clean(line))
		}
		base, err := remote.Absolute(ctx, host, line)
		if err != nil {
			return nil, err
		}
		if slices.ContainsFunc(sites, func(site Site) bool { return site.BasePath == base }) {
			continue
		}
		name, err := nameOf(ctx, built, host, rules.DisplayNameCommand, base)
		if err != nil {
			return nil, err
		}
		sites = append(sites, Site{ExtensionID: ext.ID, BasePath: base, Name: name})
	}
	return sites, nil
}

// checkSearch bears with status 1, which find gives for one unreadable folder
// and grep for no match. Any other failure with no result means "could not tell".
func (f *Finder) checkSearch(ext extension.Extension, found execution.Output) error {
	said, _, _ := strings.Cut(strings.TrimSpace(found.Stderr), "\n")
	if found.Status > 1 && strings.TrimSpace(found.Stdout) == "" {
		return fault.New(fault.RemoteCommandFailed, "the find_command of extension %q failed with exit status %d", ext.ID, found.Status).
			With(fault.Details{"exit_code": found.Status, "stderr": found.Stderr})
	}
	if found.Status != 0 && said != "" {
		f.Reporter.Warn("the search by " + ext.ID + " may have missed sites: " + said)
	}
	return nil
}

// nameOf falls back to the folder's name, since a broken site is still a site.
func nameOf(ctx context.Context, built *execution.Context, host ports.Host, command, base string) (string, error) {
	if strings.TrimSpace(command) != "" {
		built.Values["basePath"] = template.Text(base)
		answer, err := ask(ctx, built, host, command)
		if err != nil {
			return "", err
		}
		// PHP prints its notices first.
		lines := strings.Split(strings.TrimSpace(answer.Stdout), "\n")
		if name := strings.TrimSpace(lines[len(lines)-1]); answer.Status == 0 && name != "" {
			return name, nil
		}
	}
	return path.Base(base), nil
}

func ask(ctx context.Context, built *execution.Context, host ports.Host, text string) (execution.Output, error) {
	command, err := built.Command(ctx, text)
	if err != nil {
		return execution.Output{}, err
	}
	output, err := built.RunOn(ctx, host, command.Line, execution.Streams{})
	return output, remote.Fault(err)
}
