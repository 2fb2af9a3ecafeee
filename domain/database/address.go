package database

import (
	"cmp"
	"fmt"
	"slices"

	"homeboy/domain/execution"
	"homeboy/domain/fault"
	"homeboy/domain/sqltext"
	"homeboy/ports"
)

const standardPort = 3306

// address is a database's settings, with nothing left empty that has a default.
type address struct {
	sqltext.Address
	name, user string
}

func (t target) findAddress() (address, error) {
	database := execution.Database(t.site, t.ext)
	at, err := sqltext.ParseHost(database.Host)
	switch own := t.site.Database.Port; {
	case err != nil:
	case at.Socket != "" && !slices.Contains([]string{"", "localhost", "127.0.0.1", "::1"}, at.Host):
		err = fmt.Errorf("it names both the machine %s and a socket, which only localhost can have", at.Host)
	case at.Port != 0 && own != 0 && own != standardPort && own != at.Port:
		err = fmt.Errorf("it names port %d, and database.port is %d", at.Port, own)
	case at.Socket != "":
		at.Host = "localhost"
	}
	if err != nil {
		// The value is left out, since a URL may hold a password.
		return address{}, fault.InvalidValue("database.host", "", "database.host of project %q cannot be used: %v", t.site.ID, err).
			Hint(`Set it with: homeboy project set %s '{"database": {"host": "HOST", "port": PORT}}'`, t.site.ID)
	}
	at.Host, at.Port = cmp.Or(at.Host, "127.0.0.1"), cmp.Or(at.Port, database.Port, standardPort)
	return address{Address: at, name: database.Name, user: database.User}, nil
}

func (a address) String() string { return cmp.Or(a.Socket, fmt.Sprintf("%s:%d", a.Host, a.Port)) }

// from gives the network on which the address is found.
func (a address) from(host ports.Network) ports.Network {
	if a.Socket == "" {
		return host
	}
	return ports.Socket{On: host, Path: a.Socket}
}
