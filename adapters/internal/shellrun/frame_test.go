package shellrun

import (
	"bufio"
	"bytes"
	"io"
	"os/exec"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"

	"pgregory.net/rapid"
)

const testMarker = "marker-"

func shells() [][]string {
	all := [][]string{{"sh"}, {"bash", "--posix"}}
	if runtime.GOOS == "linux" {
		all = append(all, []string{"busybox", "sh"})
	}
	return all
}

// bootstrap gives input to Bootstrap, and returns what it prints.
func bootstrap(t *testing.T, shell []string, input []byte) []byte {
	t.Helper()
	command := exec.CommandContext(t.Context(), shell[0], append(shell[1:], "-c", Bootstrap)...)
	command.Env = append(command.Environ(), "LC_ALL=C.UTF-8")
	command.Stdin = bytes.NewReader(input)
	out, err := command.Output()
	if command.ProcessState == nil {
		t.Fatal(err)
	}
	return out
}

func TestAnyScriptAndInputArriveExactly(t *testing.T) {
	pieces := rapid.SampledFrom([]string{"'", `"`, `\`, "\n", "\r", "\t", " ", "$1", "`", "!", "%", "*", "é", "\xe2", "\xf0", "\x01", "\x7f", "\x81", "a"})
	rapid.Check(t, func(r *rapid.T) {
		shell := rapid.SampledFrom(shells()).Draw(r, "shell")
		word := strings.Join(rapid.SliceOf(pieces).Draw(r, "word"), "")
		padding := strings.Repeat("#", rapid.SampledFrom([]int{0, longLine}).Draw(r, "padding"))
		input := rapid.SliceOf(rapid.Byte()).Draw(r, "input")

		text := padding + "\nprintf %s '" + strings.ReplaceAll(word, "'", `'\''`) + "'; cat"
		_, got, _ := bytes.Cut(bootstrap(t, shell, append(frame(text, testMarker), input...)), []byte("\n"))
		if want := word + string(input); string(got) != want {
			r.Fatalf("got %q, want %q", got, want)
		}
	})
}

func TestScriptCutShortDoesNotRun(t *testing.T) {
	for _, shell := range shells() {
		for _, padding := range []int{0, longLine} {
			framed := frame("echo first\n#"+strings.Repeat("-", padding)+"\necho second\n", testMarker)
			for _, size := range []int{0, len(framed) / 2, len(framed) - 10, len(framed) - 1} {
				if out := bootstrap(t, shell, framed[:size]); len(out) > 0 {
					t.Errorf("%v ran %d of %d bytes: %q", shell, size, len(framed), out)
				}
			}
		}
	}
}

func TestAnyGreetingIsSkipped(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		greeting := strings.Repeat("x", rapid.IntRange(0, 9000).Draw(r, "length")) + rapid.String().Draw(r, "greeting")
		output := rapid.String().Draw(r, "output")
		stream := bufio.NewReader(iotest.HalfReader(strings.NewReader(greeting + testMarker + "42\n" + output)))
		pid, _ := skipGreeting(stream, testMarker)
		if rest, _ := io.ReadAll(stream); pid != 42 || string(rest) != output {
			r.Fatalf("got process %d and output %q", pid, rest)
		}
	})
}
