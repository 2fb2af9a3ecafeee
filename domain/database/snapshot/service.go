// Package snapshot dumps, restores and copies the databases of projects. New data
// is loaded beside the old and takes its place in one statement, so a site stays
// up, and is wholly old or wholly new whenever the work is cut off.
package snapshot

import (
	"cmp"
	"context"
	"fmt"
	"strconv"
	"strings"

	"homeboy/domain/catalog"
	"homeboy/domain/database/snapshot/internal/dbshell"
	"homeboy/domain/database/wordpress"
	"homeboy/domain/execution"
	"homeboy/domain/fault"
	"homeboy/domain/project"
	"homeboy/domain/remote"
	"homeboy/domain/sqltext"
	"homeboy/domain/transfer"
	"homeboy/ports"
)

// Service holds the use cases.
type Service struct {
	Catalog   *catalog.Catalog
	Servers   *remote.Servers
	Contexts  *execution.Builder
	Transfers *transfer.Service
	Files     ports.Files
	Station   ports.Workstation
	Clock     ports.Clock
	Reporter  ports.Reporter
	Meters    ports.Meters
	Prompter  ports.Prompter
}

// open connects to a project's database. The caller closes the site.
func (s *Service) open(ctx context.Context, of project.Project) (*site, error) {
	place, err := s.Servers.Site(ctx, s.Catalog, of)
	if err != nil {
		return nil, err
	}
	found := &site{project: of, base: place.Base, prefix: of.TablePrefix}
	if found.install, err = wordpress.Find(ctx, place, of.RunAs); err != nil {
		return nil, err
	}
	database, err := s.database(ctx, found, place.Host)
	if err != nil {
		return nil, err
	}
	if config := found.install; config.Prefix != "" && (found.prefix == "" || config.Name == database.Name) {
		if found.prefix != "" && found.prefix != config.Prefix {
			s.Reporter.Warn(fmt.Sprintf("%s uses the table prefix %s, and not the table_prefix %s of its project", of.ID, config.Prefix, found.prefix))
		}
		found.prefix = config.Prefix
	}
	if found.install.ConfigFile != "" && found.prefix == "" {
		return nil, fault.MissingKey("table_prefix", fmt.Sprintf("project %q", of.ID)).
			Hint("%s does not tell it. Set it with: homeboy project set %s --table-prefix PREFIX", found.install.ConfigFile, of.ID)
	}
	if found.Session, err = database.Open(ctx); err != nil {
		return nil, err
	}
	return found, nil
}

// database takes the login from the project, and what that lacks from the site's config.
func (s *Service) database(ctx context.Context, of *site, machine ports.Host) (dbshell.Database, error) {
	id, own, config := of.project.ID, of.project.Database, of.install
	database := dbshell.Database{Machine: machine, Near: of.project.ServerID == ""}
	setIt := fmt.Sprintf(`homeboy project set %s '{"database": {"name": "NAME", "user": "USER"}}' && homeboy secret set %[1]s:db_password`, id)
	if own.Name == "" && config.Name == "" {
		cause := "there is no wp-config.php at " + of.base
		if config.ConfigFile != "" {
			cause = config.ConfigFile + " cannot be read, or does not tell it"
		}
		return database, fault.InvalidValue("database.name", "", "project %q names no database, and %s", id, cause).Hint("Check its base_path, or name it: %s", setIt)
	}
	var password string
	if own.Name != "" {
		built, err := s.Contexts.BuildForSite(ctx, execution.Request{Project: &of.project})
		if err != nil {
			return database, err
		}
		if password, err = built.Expand(ctx, "{{db_password}}"); err != nil {
			return database, err
		}
	}
	if own.Name == "" || password == "" && config.Name != "" && cmp.Or(own.User, config.User) == config.User {
		database.Name, database.User, database.Password = cmp.Or(own.Name, config.Name), config.User, config.Password
		database.LoginHint = fmt.Sprintf("The login comes from %s. Mend it there, or give another: %s", config.ConfigFile, setIt)
		err := reach(&database.Login, config.Host, config.DefaultSocket, 0)
		return database, err
	}
	database.Name, database.User, database.Password = own.Name, own.User, ports.NewSecret(password)
	database.LoginHint = fmt.Sprintf("Check the project's database settings, and store the password with: homeboy secret set %s:db_password", id)
	if err := reach(&database.Login, own.Host, "", cmp.Or(own.Port, 3306)); err != nil || own.UseSSHTunnel {
		return database, err
	}
	here, err := s.Servers.Site(ctx, s.Catalog, project.Project{BasePath: "/"})
	database.Machine, database.Near = here.Host, true
	return database, err
}

// reach reads a host as PHP does, which goes to localhost by a socket whatever the port, and to no other host by one.
func reach(login *dbshell.Login, host, defaultSocket string, defaultPort int) error {
	address, err := sqltext.ParseHost(strings.TrimPrefix(host, "p:"))
	if err != nil {
		return fault.InvalidValue("database.host", "", "the host of database %q cannot be used: %v", login.Name, err)
	}
	login.Host = cmp.Or(address.Host, "localhost")
	if port := cmp.Or(address.Port, defaultPort); port != 0 {
		login.Port = strconv.Itoa(port)
	}
	if login.Host == "localhost" {
		login.Socket = cmp.Or(address.Socket, defaultSocket)
	}
	if login.Socket != "" && address.Socket != "" {
		login.Host = ""
	}
	return nil
}
