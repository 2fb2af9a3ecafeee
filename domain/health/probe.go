package health

import (
	"context"
	_ "embed" // for the script
	"strconv"
	"strings"
	"time"

	"homeboy/domain/capture"
	"homeboy/domain/fault"
	"homeboy/domain/remote"
	"homeboy/domain/shell"
	"homeboy/ports"
)

// probeWait keeps a host with a stuck disk from holding up the others' report.
const probeWait = 30 * time.Second

//go:embed probe.sh
var probeScript string

// Reading is what one host said, for all the projects on it.
type Reading struct {
	machine Health
	// states holds what systemctl printed for each unit.
	states map[string]string
}

// Probe reads a host and the states of systemd units on it, in one round trip.
func Probe(ctx context.Context, host ports.Host, units []string) (Reading, error) {
	ctx, cancel := context.WithTimeout(ctx, probeWait)
	defer cancel()
	var output capture.Tail
	if _, err := host.Run(ctx, ports.Script{Text: script("/proc", units), Stdout: &output}); err != nil {
		return Reading{}, remote.Fault(err)
	}
	return parse(output.String(), units)
}

func script(proc string, units []string) string {
	return probeScript + "probe " + shell.Join(append([]string{proc}, units...)...) + "\n"
}

func parse(output string, units []string) (Reading, error) {
	parts := map[string]string{}
	for _, part := range strings.Split(output, "\n@")[1:] {
		name, text, _ := strings.Cut(part, "\n")
		parts[name] = strings.TrimSpace(text)
	}
	if _, whole := parts["end"]; !whole {
		return Reading{}, fault.New(fault.RemoteCommandFailed, "the server's health report was cut short")
	}
	reading := Reading{states: map[string]string{}, machine: Health{
		Uptime: readUptime(parts), Load: readLoad(parts), Disk: readDisk(parts["disk"]), Memory: readMemory(parts),
	}}
	for i, unit := range units {
		reading.states[unit], _, _ = strings.Cut(parts["service "+strconv.Itoa(i)], "\n")
	}
	return reading, nil
}
