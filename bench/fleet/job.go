//go:build linux

package main

import (
	"cmp"
	"context"
	_ "embed" // for the script
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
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
	cmd := exec.CommandContext(ctx, "bash", "-c", steps+transferSteps+proofSteps+promoteSteps+inventorySteps+databaseSteps+line)
	cmd.Dir = j.dir
	cmd.Env = append(os.Environ(), "homeboy="+j.homeboy, "hosts="+strings.Join(j.fleet.hosts, " "), "port="+j.fleet.port,
		"tree="+j.tree, "copies="+strconv.Itoa(j.copies), "HOMEBOY_SSH_CONFIG="+j.fleet.config, "HOMEBOY_CONFIG_DIR="+j.dir+"/config",
		"HOMEBOY_STORAGE=filesystem", "HOMEBOY_NO_UPDATE_CHECK=1")
	if output, err := cmd.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("%s: %w\n%s", line, err, output[max(0, len(output)-2000):])
	}
	return cmd.ProcessState, nil
}

// note runs a step that is not timed, and prints what it reports.
func (j *job) note(ctx context.Context, out io.Writer, line string) error {
	if _, err := j.step(ctx, "exec 3>report; "+line); err != nil {
		return err
	}
	report, err := os.ReadFile(filepath.Join(j.dir, "report"))
	if err == nil {
		_, err = out.Write(report)
	}
	return err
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
			{"homeboy change", "four_deploys by_homeboy; release", "by_homeboy", "verify"},
			{"homeboy check", ":", "check_by_homeboy", "verify_check; count_inodes"},
			{"rsync first", "empty_targets; release", "by_rsync", "verify"},
			{"rsync change", "four_deploys by_rsync; release", "by_rsync", "verify"},
		} {
			taken, err := j.timed(ctx, run[1], run[2], run[3])
			if err != nil {
				return err
			}
			samples[run[0]] = append(samples[run[0]], taken)
		}
	}
	if err := j.report(out, samples); err != nil {
		return err
	}
	if j.processes {
		return j.note(ctx, out, "report_tree; report_processes homeboy; report_processes rsync")
	}
	return j.note(ctx, out, "report_tree")
}

func medianOf(samples []sample) sample {
	return slices.SortedFunc(slices.Values(samples), func(a, b sample) int { return cmp.Compare(a.seconds, b.seconds) })[len(samples)/2]
}

func (j *job) report(out io.Writer, samples map[string][]sample) error {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	var lines strings.Builder
	fmt.Fprintf(&lines, "%d hosts, %d times %s, %s, %g Mbit/s; medians of %d; the change is three files, as the sixth deploy\n",
		j.hosts, j.copies, cmp.Or(j.tree, "the sample tree"), j.link.roundTrip, j.link.megabits, j.runs)
	lines.WriteString("job\thomeboy s\tpeer\tpeer s\tratio\tKiB a host\tpeer KiB\tconnections a host\n")
	for _, row := range [][2]string{{"first", "rsync"}, {"change", "rsync"}, {"check", "ssh"}} {
		ours, theirs := medianOf(samples["homeboy "+row[0]]), medianOf(samples[row[1]+" "+row[0]])
		fmt.Fprintf(&lines, "%s\t%.2f\t%s\t%.2f\t%.2f\t%.0f\t%.0f\t%.1f\n",
			row[0], ours.seconds, row[1], theirs.seconds, ours.seconds/theirs.seconds, ours.kibibytes, theirs.kibibytes, ours.connections)
	}
	if _, err := io.WriteString(table, lines.String()); err != nil {
		return err
	}
	return table.Flush()
}

// comparePreserved uses a local server, so that no link hides what the files cost.
func (j *job) comparePreserved(ctx context.Context, out io.Writer) error {
	if _, err := j.step(ctx, "make_component; make_local_sites "+strconv.Itoa(j.preserved)); err != nil {
		return err
	}
	samples := map[string][]sample{}
	for range j.runs {
		for _, run := range [][2]string{{"bare", "release"}, {"full", ":"}} {
			taken, err := j.timed(ctx, run[1], "locally "+run[0], "verify_local "+run[0])
			if err != nil {
				return err
			}
			samples[run[0]] = append(samples[run[0]], taken)
		}
	}
	full, bare := medianOf(samples["full"]).seconds, medianOf(samples["bare"]).seconds
	_, err := fmt.Fprintf(out, "Three files changed on a local server, medians of %d: %.2f s with %d preserved files, %.2f s with none; ratio %.2f\n",
		j.runs, full, j.preserved, bare, full/bare)
	return err
}

func (j *job) measureMemory(ctx context.Context, out io.Writer) error {
	taken, err := j.timed(ctx, "make_component; register; empty_targets; add_gigabyte; release", "by_homeboy", "verify")
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(out, "A 1 GB artifact to %d hosts: %.1f s, and at most %d MB in the client\n", j.hosts, taken.seconds, taken.peakMegabytes)
	return err
}
