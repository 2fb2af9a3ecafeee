package ports

import "context"

// KnownHosts reads the user's known_hosts files.
type KnownHosts interface {
	// KnownKeys lists the keys that are trusted for a destination, each as
	// "TYPE BASE64". It connects to nothing.
	KnownKeys(ctx context.Context, to Destination) ([]string, error)
}
