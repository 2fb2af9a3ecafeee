package transfer

import (
	"context"
	_ "embed" // For the scripts.
	"fmt"
	"io"
	"path"
	"strconv"
	"strings"

	"homeboy/domain/capture"
	"homeboy/domain/remote"
	"homeboy/domain/shell"
	"homeboy/ports"
)

var (
	//go:embed scripts/look.sh
	lookScript string
	//go:embed scripts/measure.sh
	measureScript string
	//go:embed scripts/send.sh
	sendScript string
	//go:embed scripts/receive.sh
	receiveScript string
	//go:embed scripts/survey.sh
	surveyScript string
)

// maxComplaint bounds what an error quotes of a script, which may complain of every file.
const maxComplaint = 2000

// serverSide is a host that has sh and tar, and gzip if compress is set.
type serverSide struct {
	host     ports.Host
	compress bool
	reporter ports.Reporter
	// findOwner is set inside a project, to shell text that names the site's owner.
	findOwner string
}

func (c *Copier) onServer(host ports.Host, compress bool) serverSide {
	return serverSide{host: host, compress: compress, reporter: c.Reporter}
}

// scriptError is a script's own failure, with what it said.
type scriptError struct {
	status int
	said   string
}

func (e *scriptError) Error() string {
	if e.said == "" {
		return fmt.Sprintf("the copy ended with status %d on the server", e.status)
	}
	return fmt.Sprintf("on the server: %.*s", maxComplaint, e.said)
}

func (s serverSide) run(ctx context.Context, script string, args []string, in io.Reader, out io.Writer) error {
	said := new(capture.Tail)
	text := "export LC_ALL=C; unset TAR_OPTIONS GZIP CDPATH; set -- " + shell.Join(args...) + "\n" + script
	status, err := s.host.Run(ctx, ports.Script{Text: text, Stdin: in, Stdout: out, Stderr: said})
	if err != nil || status == 0 {
		return remote.Fault(err)
	}
	return &scriptError{status: status, said: strings.TrimSpace(said.String())}
}

func (s serverSide) ask(ctx context.Context, script string, args ...string) (string, error) {
	answer := new(capture.Tail)
	err := s.run(ctx, script, args, nil, answer)
	return answer.String(), err
}

func (s serverSide) look(ctx context.Context, typed string) (spot, error) {
	full, err := remote.Absolute(ctx, s.host, typed)
	if err != nil {
		return spot{}, err
	}
	answer, err := s.ask(ctx, lookScript, full)
	if err != nil {
		return spot{}, err
	}
	word, resolved, _ := strings.Cut(strings.TrimSuffix(answer, "\n"), " ")
	switch found := kind(word); found {
	case absent, file, folder, special:
		return spot{kind: found, path: full, resolved: resolved, name: path.Base(full)}, nil
	default:
		return spot{}, fmt.Errorf("the server did not say what %s is", full)
	}
}

func (serverSide) inside(folder, name string) string { return path.Join(folder, name) }

func (s serverSide) measure(ctx context.Context, source spot, _ excludes) int64 {
	// With no answer, the bar shows no total.
	answer, _ := s.ask(ctx, measureScript, source.resolved)
	total, _ := strconv.ParseInt(strings.TrimSpace(answer), 10, 64)
	return max(total, 0)
}

// packing is the scripts' word for how an archive travels.
func (s serverSide) packing() string {
	if s.compress {
		return "gzip"
	}
	return "plain"
}
