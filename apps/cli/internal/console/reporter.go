package console

import (
	"io"
	"sync"

	"homeboy/apps/cli/internal/render"
	"homeboy/ports"
)

// Reporter implements ports.Reporter with plain lines on standard error.
type Reporter struct {
	turn    sync.Mutex
	out     io.Writer
	station ports.Workstation
}

// NewReporter returns a reporter for one run.
func NewReporter(streams Streams, station ports.Workstation) *Reporter {
	return &Reporter{out: streams.Err, station: station}
}

// Warn reports a problem that does not stop the command.
func (r *Reporter) Warn(message string) { r.report(render.Warn("warning:"), message) }

// Progress reports the step that a subject has reached.
func (r *Reporter) Progress(subject, step string) { r.report(render.Dim(subject+":"), step) }

func (r *Reporter) report(label render.Text, message string) {
	page := render.NewPage(Colourful(r.out, r.station))
	page.Labelled(label, message)
	r.turn.Lock()
	defer r.turn.Unlock()
	_, _ = io.WriteString(r.out, page.String()) // Lost progress must not stop the work.
}
