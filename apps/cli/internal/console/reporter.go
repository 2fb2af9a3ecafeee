package console

import (
	"homeboy/apps/cli/internal/render"
	"homeboy/ports"
)

// Reporter implements ports.Reporter on standard error.
type Reporter struct {
	screen  screen
	station ports.Workstation
}

// NewReporter returns a reporter for one run.
func NewReporter(streams Streams, station ports.Workstation) *Reporter {
	return &Reporter{screen: screen{out: streams.Err}, station: station}
}

// Warn reports a problem that does not stop the command.
func (r *Reporter) Warn(message string) { r.report(render.Warn("warning:"), message) }

// Progress reports the step that a subject has reached.
func (r *Reporter) Progress(subject, step string) { r.report(render.Dim(subject+":"), step) }

func (r *Reporter) report(label render.Text, message string) {
	page := r.newPage()
	page.Labelled(label, message)
	r.screen.add(page.String())
}

func (r *Reporter) newPage() *render.Page { return render.NewPage(Colourful(r.screen.out, r.station)) }
