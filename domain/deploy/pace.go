package deploy

import (
	"cmp"
	"context"
	"fmt"
	"sync"
	"sync/atomic"

	"homeboy/domain/fault"
)

// Pace says how a change spreads over many projects. Zero means no limit, or
// for Parallel the default.
type Pace struct {
	// Parallel is how many projects are worked on at once.
	Parallel int
	// Canary is how many must succeed before the rest start.
	Canary int
	// MaxFailures is how many may fail before no more start.
	MaxFailures int
}

func (p Pace) validate() error {
	for flag, value := range map[string]int{"parallel": p.Parallel, "canary": p.Canary, "max-failures": p.MaxFailures} {
		if value < 0 {
			return fault.Invalid(flag, "--%s cannot be negative", flag)
		}
	}
	return nil
}

func (p Pace) width() int { return cmp.Or(p.Parallel, DefaultParallel) }

// visit does the work of each site side by side, in order, and marks those that
// it does not start as skipped.
func (p Pace) visit(ctx context.Context, sites []*site, work func(*site)) {
	canaries, rest := p.split(sites)
	var failures atomic.Int64
	p.wave(canaries, work, &failures, func() string { return p.reasonToHalt(ctx, int(failures.Load())) })
	halt := ""
	if failures.Load() > 0 {
		halt = "a canary failed"
	}
	p.wave(rest, work, &failures, func() string { return cmp.Or(halt, p.reasonToHalt(ctx, int(failures.Load()))) })
}

// split sets the canaries apart. A site with nothing to ship would prove nothing,
// so it does not count as one.
func (p Pace) split(sites []*site) (canaries, rest []*site) {
	end := 0
	for wanted := p.Canary; wanted > 0 && end < len(sites); end++ {
		if sites[end].err != nil || len(sites[end].jobs) > 0 {
			wanted--
		}
	}
	return sites[:end], sites[end:]
}

func (p Pace) wave(sites []*site, work func(*site), failures *atomic.Int64, reasonToHalt func() string) {
	var running sync.WaitGroup
	slots := make(chan struct{}, p.width())
	for _, next := range sites {
		slots <- struct{}{}
		if halt := reasonToHalt(); halt != "" && next.pending() {
			next.skipped = "not started: " + halt
		}
		running.Go(func() {
			defer func() { <-slots }()
			if next.pending() {
				work(next)
			}
			if next.failed() {
				failures.Add(1)
			}
		})
	}
	running.Wait()
}

func (p Pace) reasonToHalt(ctx context.Context, failures int) string {
	switch {
	case ctx.Err() != nil:
		return "interrupted"
	case p.MaxFailures > 0 && failures >= p.MaxFailures:
		return fmt.Sprintf("%d failed, and --max-failures is %d", failures, p.MaxFailures)
	}
	return ""
}

// turns makes projects that share a target take it one after another, where
// they would otherwise find it locked by each other.
type turns struct {
	targets sync.Map
}

func (t *turns) take(of *site, dir string) (done func()) {
	type key struct {
		host, dir string
		port      int
	}
	stored, _ := t.targets.LoadOrStore(key{of.server.Host, dir, of.server.Port}, make(chan struct{}, 1))
	turn, _ := stored.(chan struct{})
	turn <- struct{}{}
	return func() { <-turn }
}
