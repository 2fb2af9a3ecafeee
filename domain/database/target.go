package database

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"homeboy/domain/execution"
	"homeboy/domain/extension"
	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/domain/project"
	"homeboy/domain/template"
	"homeboy/ports"
)

// form is the key of a template in platform.database.cli.
type form string

const (
	tablesForm   form = "tables_command"
	describeForm form = "describe_command"
	queryForm    form = "query_command"
	connectForm  form = "connect_command"
)

func (f form) templateOf(ext extension.Extension) string {
	cli := ext.Platform.Database.CLI
	return map[form]string{
		tablesForm: cli.TablesCommand, describeForm: cli.DescribeCommand, queryForm: cli.QueryCommand, connectForm: cli.ConnectCommand,
	}[f]
}

// target is a database as config describes it.
type target struct {
	site   project.Project
	domain string
	// ext gives the template and the defaults. It is the zero value if none does.
	ext    extension.Extension
	linked []extension.Extension
	// template is empty if Homeboy speaks to the database itself.
	template string
	// address is unset for a template that has no use for it.
	address address
}

func (t target) isNative() bool { return t.template == "" }

// load finds a project and the extension that has a form's template, else any
// template, else other database settings.
func (s *Service) load(ctx context.Context, ref string, wanted form) (target, error) {
	site, err := s.Catalog.Project(ctx, ref)
	if err != nil {
		return target{}, err
	}
	linked, err := s.Extensions.Linked(site.Extensions)
	if err != nil {
		return target{}, err
	}
	found := target{site: site, domain: site.Domain, linked: linked}
	candidates := slices.Concat(linked, s.Extensions.All())
	hasWanted := func(ext extension.Extension) bool { return wanted.templateOf(ext) != "" }
	for _, fits := range []func(extension.Extension) bool{hasWanted, hasTemplates, hasSettings} {
		if at := slices.IndexFunc(candidates, fits); at >= 0 {
			found.ext = candidates[at]
			break
		}
	}
	return found, nil
}

func hasTemplates(ext extension.Extension) bool {
	cli := ext.Platform.Database.CLI
	return cmp.Or(cli.TablesCommand, cli.DescribeCommand, cli.QueryCommand) != ""
}

func hasSettings(ext extension.Extension) bool {
	database := ext.Platform.Database
	return database.Defaults != extension.DatabaseDefaults{} || len(database.ProtectedSuffixes) > 0
}

// resolve settles how a form would run, and refuses config that falls short.
func (s *Service) resolve(ctx context.Context, request Request, wanted form) (target, error) {
	found, err := s.load(ctx, request.Project, wanted)
	if err != nil {
		return target{}, err
	}
	site := found.site
	if found.domain, err = domainOf(site, request.SubTarget); err != nil {
		return target{}, err
	}
	if site.Database.Driver == "" {
		found.template = wanted.templateOf(found.ext)
	}
	switch {
	case strings.TrimSpace(site.BasePath) == "":
		return target{}, missingSetting(site, "base_path", "--base-path FOLDER")
	case found.isNative() && site.Database.Driver == "" && hasTemplates(found.ext):
		return target{}, fault.MissingKey("platform.database.cli."+string(wanted), fmt.Sprintf("extension %q", found.ext.ID)).
			Hint(`Add the template, or set the project's database.driver to "mysql" to do without templates.`)
	case found.isNative() && strings.TrimSpace(site.Database.Name) == "":
		return target{}, s.missingName(site)
	case !found.isNative() && strings.TrimSpace(found.domain) == "":
		return target{}, missingSetting(site, "domain", "--domain DOMAIN")
	}
	if found.isNative() || execution.Uses(found.template, "db_host") || execution.Uses(found.template, "db_port") {
		found.address, err = found.findAddress()
	}
	return found, err
}

// domainOf gives the domain of the named sub-target, else of the default one, else the project's.
func domainOf(site project.Project, named *string) (string, error) {
	if at := slices.IndexFunc(site.SubTargets, isDefault); named == nil && at >= 0 {
		return cmp.Or(site.SubTargets[at].Domain, site.Domain), nil
	}
	if named == nil && len(site.SubTargets) == 0 {
		return site.Domain, nil
	}
	sub, err := execution.SubTarget(site, *cmp.Or(named, new("")))
	return sub.Domain, err
}

func isDefault(sub project.SubTarget) bool { return sub.IsDefault }

func missingSetting(site project.Project, key, flag string) error {
	return fault.MissingKey(key, fmt.Sprintf("project %q", site.ID)).Hint("Set it with: homeboy project set %s %s", site.ID, flag)
}

func (s *Service) missingName(site project.Project) error {
	refusal := fault.InvalidValue("database.name", site.Database.Name, "project %q names no database", site.ID).
		Hint(`Set it with: homeboy project set %s '{"database": {"name": "NAME", "user": "USER"}}'`, site.ID)
	ids, _ := s.Extensions.IDs() // The refusal stands without them.
	for _, id := range ids {
		if _, err := s.Extensions.Get(id); err != nil {
			refusal = refusal.Hint("The database commands may be in an extension that does not load: %v", err)
		}
	}
	return refusal
}

// link is a target whose host is ready.
type link struct {
	target
	host    ports.Host
	context *execution.Context
}

func (s *Service) reach(ctx context.Context, found target) (link, error) {
	through := found.site
	if found.isNative() && !through.Database.UseSSHTunnel {
		through.ServerID = ""
	}
	site, err := s.Servers.Site(ctx, s.Catalog, through)
	if err != nil {
		return link{}, err
	}
	built, err := s.Contexts.BuildForSite(ctx, execution.Request{Extension: found.ext, Project: &found.site, Domain: found.domain, SitePath: site.Base})
	if err != nil {
		return link{}, err
	}
	built.Values["format"] = template.Text("json")
	if at := found.address; at.Host != "" {
		built.Values["db_host"], built.Values["db_port"] = template.Text(at.Host), template.Text(strconv.Itoa(at.Port))
	}
	return link{target: found, host: site.Host, context: built}, nil
}

func (l link) outcome() Outcome {
	outcome := Outcome{ProjectID: l.site.ID, BasePath: l.site.BasePath, Domain: jsondoc.Nullable(l.domain)}
	if !l.isNative() {
		outcome.CLIPath = jsondoc.Nullable(l.context.Values["cliPath"].String())
	}
	return outcome
}
