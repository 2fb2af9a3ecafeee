package console

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"homeboy/apps/cli/internal/render"
	"homeboy/ports"
)

// Board shows rows that update in place at a terminal, and plain lines elsewhere.
func (r *Reporter) Board(names []string) ports.Board {
	if len(names) == 0 || !obeysEscapes(r.screen.out, r.station) {
		return plainBoard{r}
	}
	board := &liveBoard{reporter: r, byName: map[string]*row{}}
	for _, name := range names {
		board.byName[name] = &row{name: name, state: waiting, text: "waiting"}
		board.rows = append(board.rows, board.byName[name])
	}
	r.screen.show(board.lines)
	return board
}

type plainBoard struct{ reporter *Reporter }

func (b plainBoard) Step(name, item, step string) { b.reporter.Progress(name+"/"+item, step) }
func (plainBoard) End(string, bool)               {}
func (plainBoard) Close()                         {}

// state is a row's, in the order in which rows get room on a short screen.
type state int

const (
	running state = iota
	failed
	waiting
	done
)

type row struct {
	name, text string
	state      state
}

// liveBoard is guarded by the lock of its screen.
type liveBoard struct {
	reporter *Reporter
	rows     []*row
	byName   map[string]*row
}

func (b *liveBoard) Step(name, item, step string) { b.set(name, running, item+": "+step) }

func (b *liveBoard) End(name string, succeeded bool) {
	if succeeded {
		b.set(name, done, "done")
	} else {
		b.set(name, failed, "failed")
	}
}

func (b *liveBoard) Close() { b.reporter.screen.show(nil) }

func (b *liveBoard) set(name string, state state, text string) {
	b.reporter.screen.change(func() {
		if row := b.byName[name]; row != nil {
			row.state, row.text = state, text
		}
	})
}

// lines draws a count of all rows, and as many of them as the screen holds.
func (b *liveBoard) lines() []string {
	const countAndCursor = 2
	shown := b.mostUrgent(max(0, heightOf(b.reporter.screen.out)-countAndCursor))
	fields := make([]render.Field, len(shown))
	for i, row := range shown {
		style := [...]func(string) render.Text{running: render.Plain, failed: render.Bad, waiting: render.Dim, done: render.Good}[row.state]
		fields[i] = render.Field{Name: row.name, Value: style(row.text)}
	}
	page := b.reporter.newPage()
	page.Line(render.Strong(b.count()))
	page.Fields(fields...)
	return strings.Split(strings.TrimSuffix(page.String(), "\n"), "\n")
}

// mostUrgent keeps the rows in their own order, so that they do not jump about.
func (b *liveBoard) mostUrgent(room int) []*row {
	ranked := slices.SortedStableFunc(slices.Values(b.rows), func(x, y *row) int { return cmp.Compare(x.state, y.state) })
	ranked = ranked[:min(room, len(ranked))]
	return slices.DeleteFunc(slices.Clone(b.rows), func(one *row) bool { return !slices.Contains(ranked, one) })
}

func (b *liveBoard) count() string {
	var counts [done + 1]int
	for _, row := range b.rows {
		counts[row.state]++
	}
	parts := []string{fmt.Sprintf("%d of %d done", counts[done], len(b.rows))}
	for state, word := range [...]string{running: "running", failed: "failed", waiting: "waiting"} {
		if count := counts[state]; count > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", count, word))
		}
	}
	return strings.Join(parts, ", ")
}
