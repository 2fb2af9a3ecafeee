package cli

import (
	"github.com/google/wire"

	"homeboy/adapters/mysql"
	"homeboy/adapters/tunnel"
	"homeboy/apps/cli/internal/dbcmd"
	"homeboy/domain/database"
	"homeboy/domain/database/snapshot"
	"homeboy/ports"
)

// dbSet provides the database commands.
var dbSet = wire.NewSet(
	wire.Struct(new(mysql.Client)),
	wire.Bind(new(ports.SQLClient), new(mysql.Client)),
	wire.Struct(new(tunnel.Forwarder)),
	wire.Bind(new(ports.Tunnels), new(tunnel.Forwarder)),
	wire.Struct(new(database.Service), "*"),
	wire.Struct(new(snapshot.Service), "*"),
	wire.Struct(new(dbcmd.Commands), "*"),
)
