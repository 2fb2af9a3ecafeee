package overview

import (
	"context"
	"fmt"

	"homeboy/domain/fault"
	"homeboy/domain/server"
)

// site is a member with its server, or the reason why it has none.
type site struct {
	member

	server    server.Server
	serverErr error
}

func (s *Service) sites(ctx context.Context, members []member) []site {
	sites := make([]site, len(members))
	for i, one := range members {
		sites[i].member = one
		switch {
		case one.err != nil:
			sites[i].serverErr = one.err
		case one.ServerID == "":
			sites[i].serverErr = fault.MissingKey("server_id", fmt.Sprintf("project %q", one.ID)).
				Hint("Set it with: homeboy project set %s --server-id SERVER", one.ID)
		default:
			sites[i].server, sites[i].serverErr = s.Catalog.Server(ctx, one.ServerID)
		}
	}
	return sites
}
