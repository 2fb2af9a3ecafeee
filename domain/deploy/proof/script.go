package proof

import (
	"context"
	"errors"
	"maps"
	"strings"
	"time"
)

// The steps of an extension's script, which it gets as HOMEBOY_STEP.
const (
	stepLoad   = "load"
	stepRender = "render"
)

const scriptTimeout = time.Minute

// cannotRun is the shell's status for that. It says nothing of the site.
const cannotRun = 126

// report is what a script said, in lines of "homeboy:KEY VALUE".
type report struct {
	// problem says why the site does not work. named is true if the script gave it.
	problem string
	named   bool
	// skipped says why the script could not tell.
	skipped string
	// pages starts with the home page.
	pages   []page
	folders []folder
	// runtime is the version of PHP that loaded the site.
	runtime string
	// memo goes back to the script in its later runs.
	memo string
}

func (r report) works() bool { return r.problem == "" && r.skipped == "" }

func (r report) check(name string) Check {
	switch {
	case r.skipped != "":
		return Check{name, Skipped, r.skipped}
	case r.problem != "":
		return Check{name, Failed, r.problem}
	}
	return Check{Check: name, Outcome: Passed}
}

type page struct{ name, url string }

// folder is one that the web server serves.
type folder struct{ url, dir string }

func parseReport(output string) report {
	var said report
	for line := range strings.Lines(output) {
		rest, found := strings.CutPrefix(strings.TrimRight(line, "\r\n"), "homeboy:")
		if !found {
			continue
		}
		key, value, _ := strings.Cut(rest, " ")
		first, second, _ := strings.Cut(value, " ")
		switch {
		case key == "error" && !said.named:
			said.problem, said.named = firstLine(value), true
		case key == "skip":
			said.skipped = value
		case key == "page" && isWebAddress(second):
			said.pages = append(said.pages, page{first, second})
		case key == "folder" && isWebAddress(first) && strings.HasPrefix(second, "/"):
			said.folders = append(said.folders, folder{strings.TrimRight(first, "/"), strings.TrimRight(second, "/")})
		case key == "runtime":
			said.runtime = value
		case key == "memo":
			said.memo = value
		}
	}
	return said
}

// run returns an error only if the server is lost, or ctx has ended.
func (p *Proof) run(ctx context.Context, step string, more map[string]string) (report, error) {
	variables := map[string]string{"HOMEBOY_STEP": step, "HOMEBOY_MEMO": p.loaded.memo}
	maps.Copy(variables, more)
	limited, cancel := context.WithTimeout(ctx, scriptTimeout)
	defer cancel()
	output, err := p.server.Run(limited, "", p.site.Script(variables))
	if errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil {
		return report{problem: "it did not load in " + scriptTimeout.String(), memo: p.loaded.memo}, nil
	}
	said := parseReport(output.Stdout)
	switch {
	case output.Status == 0:
		said.problem, said.named = "", false
	case output.Status == cannotRun && withoutReport(output.Stdout) == output.Stdout:
		said.skipped = "its script could not be run: " + firstLine(output.Stderr)
		p.warn("the site was not proved, since " + said.skipped)
	case !said.named:
		output.Stdout = withoutReport(output.Stdout)
		if shown := p.errorsIn(output.Stderr + "\n" + output.Stdout); len(shown) > 0 {
			said.problem, said.named = shown[0], true
		} else {
			said.problem = "loading it ended with " + output.Complaint()
		}
	}
	return said, err
}

func (p *Proof) render(ctx context.Context, one page) (report, error) {
	return p.run(ctx, stepRender, map[string]string{"HOMEBOY_URL": one.url})
}

// runTwice keeps a passing hitch from looking like a site that was already down.
func (p *Proof) runTwice(ctx context.Context, step string, more map[string]string) (report, error) {
	said, err := p.run(ctx, step, more)
	if err != nil || said.problem == "" {
		return said, err
	}
	return p.run(ctx, step, more)
}

func withoutReport(output string) string {
	var rest strings.Builder
	for line := range strings.Lines(output) {
		if !strings.HasPrefix(line, "homeboy:") {
			rest.WriteString(line)
		}
	}
	return rest.String()
}

// firstLine makes one line of bounded length, without the characters that steer a terminal.
func firstLine(text string) string {
	const limit = 500
	line, _, _ := strings.Cut(strings.TrimSpace(text), "\n")
	line = strings.Join(strings.FieldsFunc(line, func(char rune) bool { return char <= ' ' || char == 0x7f }), " ")
	if len(line) > limit {
		line = line[:limit/2] + " ... " + line[len(line)-limit/2:] // the end has the file and the line
	}
	return strings.ToValidUTF8(line, "")
}
