package console

import (
	"fmt"
	"strings"
	"time"

	"homeboy/apps/cli/internal/render"
	"homeboy/ports"
)

// Meter shows a progress bar at a terminal, and nothing elsewhere.
func (r *Reporter) Meter(label string, total func() int64) ports.Meter {
	if !obeysEscapes(r.screen.out, r.station) {
		return hiddenMeter{}
	}
	meter := &liveMeter{reporter: r, label: label, total: total(), started: time.Now()}
	r.screen.show(meter.lines)
	return meter
}

type hiddenMeter struct{}

func (hiddenMeter) Add(int) {}
func (hiddenMeter) Close()  {}

// liveMeter is guarded by the lock of its screen.
type liveMeter struct {
	reporter    *Reporter
	label       string
	done, total int64
	started     time.Time
}

func (m *liveMeter) Add(bytes int) { m.reporter.screen.change(func() { m.done += int64(bytes) }) }

func (m *liveMeter) Close() { m.reporter.screen.show(nil) }

func (m *liveMeter) lines() []string {
	page := m.reporter.newPage()
	page.Line(render.Strong(m.label))
	page.Line(render.Plain(gauge(m.done, m.total, time.Since(m.started))))
	return strings.Split(strings.TrimSuffix(page.String(), "\n"), "\n")
}

// gauge has no bar if the total is unknown, or the source has outgrown it.
func gauge(done, total int64, elapsed time.Duration) string {
	const width = 24
	rate := byteCount(float64(done)/max(elapsed, time.Millisecond).Seconds()) + "/s"
	if total == 0 || done > total {
		return byteCount(float64(done)) + "  " + rate
	}
	return fmt.Sprintf("[%-*s] %3d%%  %s of %s  %s", width, strings.Repeat("=", int(done*width/total)),
		done*100/total, byteCount(float64(done)), byteCount(float64(total)), rate)
}

func byteCount(bytes float64) string {
	units := []string{"kB", "MB", "GB", "TB"}
	for bytes /= 1000; bytes >= 1000 && len(units) > 1; bytes /= 1000 {
		units = units[1:]
	}
	return fmt.Sprintf("%.1f %s", bytes, units[0])
}
