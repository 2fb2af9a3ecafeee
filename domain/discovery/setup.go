package discovery

import (
	"cmp"
	"context"
	"io"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"homeboy/domain/catalog"
	"homeboy/domain/extension"
	"homeboy/domain/fault"
	"homeboy/domain/installer"
	"homeboy/domain/jsondoc"
	"homeboy/domain/server"
	"homeboy/domain/settings"
	"homeboy/domain/version"
	"homeboy/ports"
)

// Setup takes a checkout from nothing to being ready for a deploy. It writes the
// user's config, and nothing in the checkout or on the server.
type Setup struct {
	Finder    *Finder
	Installer installer.Service
	Settings  *settings.File
	Station   ports.Workstation
	Files     ports.Files
	Logins    ports.Logins
	Prompter  ports.Prompter
	History   version.History
}

// Request says where to set the working folder's checkout up.
type Request struct {
	// Address is [USER@]HOST, or a server's id.
	Address string
	// Port is 0 for the usual one.
	Port int
	// Search holds more folders of the server to look in.
	Search []string
	// Yes accepts the plan unasked.
	Yes bool
}

// Run registers the server, its sites and the checkout, all or none, and links
// the checkout to each site that has it.
func (s *Setup) Run(ctx context.Context, request Request) (Plan, error) {
	plan, err := s.plan(ctx, request)
	if err != nil {
		return Plan{}, err
	}
	if !request.Yes {
		if agreed, err := s.agree(ctx, &plan); !agreed || err != nil {
			plan.Declined = true
			return plan, err
		}
	}
	changes := plan.allChanges()
	if len(changes) == 0 {
		return plan, nil
	}
	if err := s.Finder.Editor.Apply(ctx, changes); err != nil {
		return Plan{}, err
	}
	plan.Changed = true
	s.install(ctx, plan.Component.ExtensionID)
	return plan, nil
}

// install adds a bundled extension's pages to the manual. Deploys work without it.
func (s *Setup) install(ctx context.Context, id string) {
	if _, err := s.Finder.Extensions.Locate(id); id == "" || err == nil {
		return
	}
	if err := s.Installer.InstallBundled(ctx, id, io.Discard); err != nil {
		s.Finder.Reporter.Warn("the extension " + id + " is used without being installed: " + err.Error())
	}
}

func (s *Setup) plan(ctx context.Context, request Request) (plan Plan, err error) {
	own, err := s.findCheckout(ctx)
	if err != nil {
		return plan, err
	}
	ids, err := s.Finder.newIDs(ctx)
	if err != nil {
		return plan, err
	}
	folder := filepath.Base(own.dir)
	own.claimID(ids)
	in := search{folders: request.Search, extensions: []extension.Extension{own.ext}}
	if own.name == "" {
		in.extensions = s.Finder.searchers()
	}
	if in.server, err = s.serverAt(ctx, request.Address, request.Port); err != nil {
		return plan, err
	}
	plan.addServer(&in.server, ids)
	if in.host, err = s.Finder.Servers.Connect(ctx, in.server); err != nil {
		return plan, unreached(err, plan.Server)
	}
	s.Finder.Reporter.Progress(in.server.ID, "looking for sites")
	sites, err := s.Finder.find(ctx, in)
	if err != nil {
		return plan, err
	}
	if len(sites) == 0 {
		return plan, noSites(in)
	}
	remotePath, held, err := own.place(ctx, in.host, sites, folder)
	if err != nil {
		return plan, err
	}
	change, err := s.componentChange(ctx, &own, remotePath)
	if err != nil {
		return plan, err
	}
	plan.addComponent(own, change, remotePath)
	plan.changes = append(plan.changes, projectChanges(in.server.ID, sites, ids)...)
	_, local := in.host.(ports.LocalHost)
	plan.addSites(own, held, func(target string) bool { return local && s.sameFolder(target, own.dir) })
	return plan, nil
}

// claimID keeps an id that a homeboy.json or an attachment gives, which others may rely on.
func (c *checkout) claimID(ids *newIDs) {
	switch id := c.component.ID; {
	case c.component.LocalPath != "":
		ids.given = append(ids.given, id)
	case ids.taken(id):
		c.component.ID = ids.take(id + "-" + slugOf(c.kind.Name))
	default:
		c.component.ID = ids.take(id)
	}
}

// place settles the remote path: the component's own, else the one that most sites use.
func (c checkout) place(ctx context.Context, host ports.Host, sites []*found, folder string) (remotePath string, held []holding, err error) {
	remotePath = cmp.Or(c.component.RemotePath, path.Join(c.kind.Folder, folder))
	if held, err = c.holdings(ctx, host, sites, remotePath); err != nil || c.component.RemotePath != "" {
		return remotePath, held, err
	}
	if common := commonFolder(held, folder); common != folder {
		remotePath = path.Join(c.kind.Folder, common)
		held, err = c.holdings(ctx, host, sites, remotePath)
	}
	return remotePath, held, err
}

func (p *Plan) addServer(record *server.Server, ids *newIDs) {
	created := record.ID == ""
	if created {
		record.ID = ids.take(cmp.Or(slugOf(record.Host), "server"))
		fields := jsondoc.NewObject().With("host", jsondoc.NewString(record.Host)).
			With("user", jsondoc.NewString(record.User)).With("port", jsondoc.NewInt(record.Port))
		p.changes = append(p.changes, catalog.Change{Kind: ports.KindServer, ID: record.ID, New: true, Fields: fields})
	}
	p.Server = PlannedServer{ID: record.ID, Host: record.Host, User: record.User, Port: record.Port, Created: created}
}

func (p *Plan) addComponent(own checkout, change catalog.Change, remotePath string) {
	p.Component = PlannedComponent{
		ID: own.component.ID, Kind: own.kind.Name, Name: own.name, ExtensionID: own.ext.ID,
		LocalPath: own.dir, RemotePath: remotePath, VersionFiles: []string{}, Created: change.New,
	}
	for _, target := range own.component.VersionTargets {
		p.Component.VersionFiles = append(p.Component.VersionFiles, target.File)
	}
	if !change.New {
		p.Component.UpdatedFields = change.Fields.Keys()
	}
	if len(change.Fields.Members()) > 0 {
		p.changes = append(p.changes, change)
	}
}

func (p *Plan) addSites(own checkout, held []holding, isCheckout func(target string) bool) {
	for _, site := range held {
		if slices.ContainsFunc(p.Sites, func(other PlannedSite) bool { return other.ProjectID == site.ProjectID }) {
			continue // Two extensions found it.
		}
		status, target, reason := own.judge(site, p.Component.RemotePath)
		if status == Linked && isCheckout(target) {
			status, reason = Unclear, "it runs this very checkout"
		}
		target = site.relative(target)
		p.Sites = append(p.Sites, PlannedSite{
			Site: site.Site, Status: status, RemotePath: target, Reason: reason,
			moved: target != site.relative(site.deploysTo(p.Component.RemotePath)),
		})
	}
}

// unreached adds the way on for a server that has no record to put a key in.
func unreached(err error, to PlannedServer) error {
	if known := fault.From(err); to.Created && known.Details["reason"] == "user_key" {
		return known.Hint("Nothing was saved. To log in with another key, name it for %s in ~/.ssh/config, or add it with ssh-add.", to.Host)
	}
	return err
}

func noSites(in search) error {
	var places []string
	if slices.ContainsFunc(in.extensions, takesFolders) {
		places = slices.Clone(in.folders)
	}
	for _, ext := range in.extensions {
		places = append(places, cmp.Or(ext.Platform.Discovery.UsualPlaces, "the places that the extension "+ext.ID+" searches"))
	}
	return fault.New(fault.ConfigNotFound, "no site was found on %s as %s; Homeboy looked in %s", in.server.Host, in.server.User, strings.Join(places, ", and in ")).
		With(fault.Details{"host": in.server.Host, "searched": places}).
		Hint("Name the folder that holds your sites with --search DIR, or log in as a user who may read them. Nothing was saved.")
}
