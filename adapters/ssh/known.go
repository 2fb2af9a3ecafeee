package ssh

import (
	"context"

	"homeboy/ports"
)

// KnownKeys implements ports.KnownHosts.
func (d *Dialer) KnownKeys(ctx context.Context, to ports.Destination) ([]string, error) {
	settings, err := d.config.Resolve(ctx, targetOf(to))
	if err != nil {
		return nil, misconfigured(ctx, err)
	}
	known, err := d.hostKeys.Lookup(ctx, settings)
	if err != nil {
		return nil, err
	}
	return known.Keys(), nil
}
