package git

import (
	"context"
	"strconv"
	"time"

	"homeboy/ports"
)

// historyTimeout allows for the whole history of a large repository.
const historyTimeout = 15 * time.Minute

// Deepen implements ports.GitDeepener.
func (c *Client) Deepen(ctx context.Context, dir string, env []string, depth int, commits ...string) error {
	reach := "--unshallow"
	if depth > 0 {
		reach = "--depth=" + strconv.Itoa(depth)
	}
	return c.fetchHistory(ctx, dir, env, reach, "--no-tags", commits)
}

// Complete implements ports.GitDeepener.
func (c *Client) Complete(ctx context.Context, dir string, env []string) error {
	return c.fetchHistory(ctx, dir, env, "--unshallow", "--tags", nil)
}

// fetchHistory gives reach only to a shallow clone: a depth would cut a whole one short.
func (c *Client) fetchHistory(ctx context.Context, dir string, env []string, reach, tags string, commits []string) error {
	ctx, cancel := context.WithTimeout(ctx, historyTimeout)
	defer cancel()
	shallow, err := c.Shallow(ctx, dir)
	if err != nil {
		return err
	}
	args := []string{"fetch", "--quiet", "--no-auto-gc", "--no-recurse-submodules", "--no-prune", tags}
	if shallow {
		args = append(args, reach)
	}
	_, err = New(withEnv{c.processes, env}).run(ctx, dir, append(append(args, "--", "origin"), commits...)...)
	return err
}

type withEnv struct {
	ports.Processes
	env []string
}

func (w withEnv) Run(ctx context.Context, process ports.Process) (int, error) {
	process.Env = append(process.Env, w.env...)
	return w.Processes.Run(ctx, process)
}
