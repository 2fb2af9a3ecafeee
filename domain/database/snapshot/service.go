// Package snapshot dumps, restores and copies the databases of projects. New data
// is loaded beside the old and takes its place in one statement, so a site stays
// up, and is wholly old or wholly new whenever the work is cut off.
package snapshot

import (
	"cmp"
	"context"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"homeboy/domain/catalog"
	"homeboy/domain/database/snapshot/internal/dbshell"
	"homeboy/domain/database/wordpress"
	"homeboy/domain/execution"
	"homeboy/domain/fault"
	"homeboy/domain/project"
	"homeboy/domain/remote"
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
		database.Login = address(config.Host, config.DefaultSocket)
		database.Name, database.User, database.Password = cmp.Or(own.Name, config.Name), config.User, config.Password
		database.LoginHint = fmt.Sprintf("The login comes from %s. Mend it there, or give another: %s", config.ConfigFile, setIt)
		return database, nil
	}
	database.Login = address(own.Host, "")
	if database.Socket == "" {
		database.Port = cmp.Or(database.Port, strconv.Itoa(cmp.Or(own.Port, 3306)))
	}
	database.Name, database.User, database.Password = own.Name, own.User, ports.NewSecret(password)
	database.LoginHint = fmt.Sprintf("Check the project's database settings, and store the password with: homeboy secret set %s:db_password", id)
	if own.UseSSHTunnel {
		return database, nil
	}
	here, err := s.Servers.Site(ctx, s.Catalog, project.Project{BasePath: "/"})
	database.Machine, database.Near = here.Host, true
	return database, err
}

// address reads HOST, HOST:PORT, [IPv6]:PORT or HOST:/socket as PHP does, which
// reaches localhost by a socket whatever the port.
func address(text, defaultSocket string) dbshell.Login {
	text = strings.TrimPrefix(strings.TrimSpace(text), "p:")
	if strings.HasPrefix(text, "/") {
		return dbshell.Login{Socket: text}
	}
	text, socket, hasSocket := strings.Cut(text, ":/")
	host, port := strings.Trim(text, "[]"), ""
	if parts := regexp.MustCompile(`^(?:\[(.*)]|([^:]*)):(\d+)$`).FindStringSubmatch(text); parts != nil {
		host, port = parts[1]+parts[2], parts[3]
	}
	switch {
	case host != "" && host != "localhost":
		return dbshell.Login{Host: host, Port: port}
	case hasSocket:
		return dbshell.Login{Socket: "/" + socket}
	}
	return dbshell.Login{Host: "localhost", Port: port, Socket: defaultSocket}
}
