package corpus

import (
	"context"
	"errors"

	"homeboy/ports"
)

// ReadOnly returns a loader that saves no cache and runs no script. The files
// that only a script can read are listed as skipped.
func (l *Loader) ReadOnly() *Loader {
	readOnly := *l
	readOnly.Processes = noScripts{l.Processes}
	return &readOnly
}

type noScripts struct{ ports.Processes }

func (noScripts) Run(context.Context, ports.Process) (int, error) {
	return 0, errors.New("a read-only run starts no script")
}
