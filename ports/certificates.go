package ports

import (
	"context"
	"time"
)

// Certificates looks at web servers' certificates from this machine, through its configured proxy.
type Certificates interface {
	// Certificate returns the one that a HOST or HOST:PORT shows, trusted or not.
	// An error means that it showed none. The time limit is ctx's.
	Certificate(ctx context.Context, host string) (Certificate, error)
}

// Certificate is a web server's.
type Certificate struct {
	NotBefore, NotAfter time.Time
	// Distrust says why this machine does not accept it, and is empty if it does.
	Distrust string
}
