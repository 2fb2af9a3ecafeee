package ports

import "context"

// Logins reads the user's SSH settings.
type Logins interface {
	// UserFor gives the user that ssh would log in as at a destination that names
	// none. It connects to nothing.
	UserFor(ctx context.Context, to Destination) (string, error)
}
