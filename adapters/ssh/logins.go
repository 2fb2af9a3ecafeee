package ssh

import (
	"context"

	"homeboy/ports"
)

// UserFor implements ports.Logins.
func (d *Dialer) UserFor(ctx context.Context, to ports.Destination) (string, error) {
	settings, err := d.config.Resolve(ctx, targetOf(to))
	if err != nil {
		return "", misconfigured(ctx, err)
	}
	return settings.User, nil
}
