//go:build linux

package main

import (
	"context"
	_ "embed" // for the script
	"fmt"
	"io"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"text/tabwriter"
	"time"
)

//go:embed steps.sh
var steps string

// job deploys one component to every host, with each tool in turn.
type job struct {
	options
	fleet *fleet
	dir   string
}

// sample is one timed run. Its counts are for each host.
type sample struct {
	seconds, kibibytes, connections float64
	peakMegabytes                   int64
}

// step calls functions of steps.sh.
func (j *job) step(ctx context.Context, line string) (*os.ProcessState, error) {
	cmd := exec.CommandContext(ctx, "bash", "-c", steps+transferSteps+line)
	cmd.Dir = j.dir
	cmd.Env = append(os.Environ(), "homeboy="+j.homeboy, "hosts="+strings.Join(j.fleet.hosts, " "), "port="+j.fleet.port,
		"copies="+strconv.Itoa(j.copies), "HOMEBOY_SSH_CONFIG="+j.fleet.config, "HOMEBOY_CONFIG_DIR="+j.dir+"/config",
		"HOMEBOY_STORAGE=filesystem", "HOMEBOY_NO_UPDATE_CHECK=1")
	if output, err := cmd.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("%s: %w\n%s", line, err, output[max(0, len(output)-2000):])
	}
	return cmd.ProcessState, nil
}

// timed runs a step between two others that are not timed.
func (j *job) timed(ctx context.Context, before, line, after string) (sample, error) {
	if _, err := j.step(ctx, before+"; sync"); err != nil {
		return sample{}, err
	}
	j.fleet.link.sent.Store(0)
	j.fleet.link.connections.Store(0)
	start := time.Now()
	state, err := j.step(ctx, line)
	if err != nil {
		return sample{}, err
	}
	taken := sample{
		seconds:     time.Since(start).Seconds(),
		kibibytes:   float64(j.fleet.link.sent.Load()) / 1024 / float64(j.hosts),
		connections: float64(j.fleet.link.connections.Load()) / float64(j.hosts),
	}
	if usage, ok := state.SysUsage().(*syscall.Rusage); ok {
		taken.peakMegabytes = usage.Maxrss * 1024 / 1e6
	}
	_, err = j.step(ctx, after)
	return taken, err
}

func (j *job) compare(ctx context.Context, out io.Writer) error {
	if _, err := j.step(ctx, "make_component; register"); err != nil {
		return err
	}
	samples := map[string][]sample{}
	for range j.runs {
		for _, run := range [][4]string{
			{"ssh check", ":", "by_ssh", ":"},
			{"homeboy first", "empty_targets; release", "by_homeboy", "verify"},
			{"homeboy change", "release", "by_homeboy", "verify"},
			{"homeboy check", ":", "check_by_homeboy", "verify_check"},
			{"rsync first", "empty_targets; release", "by_rsync", "verify"},
			{"rsync change", "release", "by_rsync", "verify"},
		} {
			taken, err := j.timed(ctx, run[1], run[2], run[3])
			if err != nil {
				return err
			}
			samples[run[0]] = append(samples[run[0]], taken)
		}
	}
	return j.report(out, samples)
}

func (j *job) report(out io.Writer, samples map[string][]sample) error {
	median := func(name string) sample {
		sorted := slices.SortedFunc(slices.Values(samples[name]), func(a, b sample) int { return int((a.seconds - b.seconds) * 1e6) })
		return sorted[len(sorted)/2]
	}
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	var lines strings.Builder
	fmt.Fprintf(&lines, "%d hosts, %d times the sample tree, %s, %g Mbit/s; medians of %d\n", j.hosts, j.copies, j.link.roundTrip, j.link.megabits, j.runs)
	lines.WriteString("job\thomeboy s\tpeer\tpeer s\tratio\tKiB a host\tpeer KiB\tconnections a host\n")
	for _, row := range [][2]string{{"first", "rsync"}, {"change", "rsync"}, {"check", "ssh"}} {
		ours, theirs := median("homeboy "+row[0]), median(row[1]+" "+row[0])
		fmt.Fprintf(&lines, "%s\t%.2f\t%s\t%.2f\t%.2f\t%.0f\t%.0f\t%.1f\n",
			row[0], ours.seconds, row[1], theirs.seconds, ours.seconds/theirs.seconds, ours.kibibytes, theirs.kibibytes, ours.connections)
	}
	if _, err := io.WriteString(table, lines.String()); err != nil {
		return err
	}
	return table.Flush()
}

func (j *job) measureMemory(ctx context.Context, out io.Writer) error {
	taken, err := j.timed(ctx, "make_component; register; empty_targets; add_gigabyte; release", "by_homeboy", "verify")
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(out, "A 1 GB artifact to %d hosts: %.1f s, and at most %d MB in the client\n", j.hosts, taken.seconds, taken.peakMegabytes)
	return err
}
