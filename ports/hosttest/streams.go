package hosttest

import (
	"bytes"
	"crypto/rand"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"sync"
	"testing"

	"homeboy/ports"
)

func (s suite) streamsAndStatus(t *testing.T) {
	s.expect(t, "", nil, Result{})
	s.expect(t, "cat; printf out; printf err >&2; exit 255", nil, Result{Status: 255, Stdout: "out", Stderr: "err"})
	s.expect(t, "kill -s KILL $$", nil, Result{Status: 137})
	if status, err := s.host.Run(t.Context(), ports.Script{Text: "echo out; echo err >&2; exit 3"}); status != 3 || err != nil {
		t.Errorf("with no streams: status %d, error %v", status, err)
	}
}

func (s suite) freshShell(t *testing.T) {
	s.expect(t, `pwd; echo "$# ${homeboy-unset}"; printf %s "$IFS"`, nil, Result{Stdout: s.home + "\n0 unset\n \t\n"})
}

func (s suite) scriptText(t *testing.T) {
	const awkward = "it's !! \"a\" $HOME `id` \\n \\\n\n\tcafé \xff\x01\x81 %s \xe2"
	for _, times := range []int{1, 200, 5000} {
		text := strings.Repeat(awkward, times) + "\n"
		s.expect(t, "cat <<'END'\n"+text+"END\ncat # no final newline", strings.NewReader("input"), Result{Stdout: text + "input"})
	}
}

func (s suite) hiddenScript(t *testing.T) {
	secret := rand.Text()
	talk := Start(t, s.host, "echo $$; read -r line # "+secret)
	if shown := processState(t, talk.Line(), "args"); shown == "" || strings.Contains(shown, secret) {
		t.Errorf("the process list shows %q", shown)
	}
	talk.Input.CloseWithError(nil)
	if status, err := talk.Wait(); status != 1 || err != nil {
		t.Errorf("at the end of input: status %d, error %v", status, err)
	}
}

func (s suite) binaryInput(t *testing.T) {
	data := make([]byte, 5<<20)
	_, _ = rand.Read(data) // It never fails.
	s.expect(t, "cat", bytes.NewReader(data), Result{Stdout: string(data)})
}

func (s suite) conversation(t *testing.T) {
	talk := Start(t, s.host, `while read -r word; do echo "heard $word"; done; echo bye; exit 4`)
	for _, word := range []string{"one", "two", "three"} {
		if _, err := fmt.Fprintln(talk.Input, word); err != nil {
			t.Fatal(err)
		}
		if got := talk.Line(); got != "heard "+word {
			t.Fatalf("said %q, got %q", word, got)
		}
	}
	talk.Input.CloseWithError(nil)
	last := talk.Line()
	if status, err := talk.Wait(); last != "bye" || status != 4 || err != nil {
		t.Errorf("at the end of input: %q, status %d, error %v", last, status, err)
	}
}

func (s suite) unfinishedInput(t *testing.T) {
	silent, writer := io.Pipe()
	defer writer.CloseWithError(nil)
	s.expect(t, "echo done", silent, Result{Stdout: "done\n"})
	s.expect(t, "echo done", rand.Reader, Result{Stdout: "done\n"})
}

func (s suite) oneWriter(t *testing.T) {
	var both bytes.Buffer
	_, err := s.host.Run(t.Context(), ports.Script{Text: "seq 5000 & seq 5000 >&2; wait", Stdout: &both, Stderr: &both})
	if lines := bytes.Count(both.Bytes(), []byte("\n")); err != nil || lines != 10000 {
		t.Errorf("got %d lines, error %v", lines, err)
	}
}

func (s suite) parallelScripts(t *testing.T) {
	var scripts sync.WaitGroup
	for i := range 15 {
		scripts.Go(func() {
			var out bytes.Buffer
			word := strconv.Itoa(i)
			status, err := s.host.Run(t.Context(), ports.Script{Text: "cat; exit " + word, Stdin: strings.NewReader(word), Stdout: &out})
			if status != i || err != nil || out.String() != word {
				t.Errorf("script %d: status %d, output %q, error %v", i, status, out.String(), err)
			}
		})
	}
	scripts.Wait()
}

func (s suite) daemonHoldsOutput(t *testing.T) {
	got := Capture(t, s.host, "sleep 600 & echo $! >&2; seq 100000; exit 2", nil)
	pid, err := strconv.Atoi(strings.TrimSpace(got.Stderr))
	if err != nil {
		t.Fatal(err)
	}
	if got.Status != 2 || strings.Count(got.Stdout, "\n") != 100000 {
		t.Errorf("status %d, %d bytes of output", got.Status, len(got.Stdout))
	}
	if !Running(t, strconv.Itoa(pid)) {
		t.Fatal("the daemon did not outlive the script")
	}
	if daemon, err := os.FindProcess(pid); err != nil || daemon.Kill() != nil {
		t.Errorf("cannot end the daemon %d", pid)
	}
}
