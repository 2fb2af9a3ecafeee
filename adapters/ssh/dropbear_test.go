//go:build unix

package ssh_test

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"homeboy/adapters/ssh/sshtest"
	"homeboy/ports"
	"homeboy/ports/hosttest"
)

func TestScriptsInTurnShareOneDropbearConnection(t *testing.T) {
	t.Parallel()
	server := sshtest.Start(t, sshtest.Options{Dropbear: true})
	c := clientOf(t, server)
	for range 20 {
		c.reaches(server.Destination())
	}
	expectCount(t, "connections", server.Connections(), 1)
}

func TestDroppedLinkToDropbear(t *testing.T) {
	t.Parallel()
	server := sshtest.Start(t, sshtest.Options{Dropbear: true})
	c := clientOf(t, server)
	host := c.reaches(server.Destination())
	var talks []*hosttest.Talk
	for range 2 {
		talk := hosttest.Start(t, host, "echo ran >>runs; echo ready; cat")
		talk.Line()
		talks = append(talks, talk)
	}
	server.Cut()
	for _, talk := range talks {
		if _, err := talk.Wait(); !errors.Is(err, ports.ErrOutcomeUnknown) {
			t.Errorf("in mid-command: %v", err)
		}
	}
	again := c.reaches(server.Destination())
	expectCount(t, "runs", strings.Count(hosttest.Capture(t, again, "cat runs", nil).Stdout, "ran"), 2)
}

// Scripts start half a round trip apart, so some end while others' sessions open.
func TestDistantDropbearRunsEachScriptOnce(t *testing.T) {
	const roundTrip, scripts = 60 * time.Millisecond, 16
	for name, options := range map[string]sshtest.Options{
		"quiet":           {Dropbear: true},
		"with a greeting": {Dropbear: true, Greeting: "Welcome!"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			server := sshtest.Start(t, options)
			server.Delay(roundTrip)
			host := clientOf(t, server).reaches(server.Destination())
			bystander := hosttest.Start(t, host, "echo ready; cat")
			bystander.Line()

			var want []string
			var running sync.WaitGroup
			for i := range scripts {
				word := fmt.Sprintf("%02d", i)
				want = append(want, word)
				running.Go(func() {
					if status, err := host.Run(t.Context(), ports.Script{Text: "echo " + word + " >>runs; exit 7"}); status != 7 || err != nil {
						t.Errorf("script %s: status %d, error %v", word, status, err)
					}
				})
				time.Sleep(roundTrip / 2)
			}
			running.Wait()

			bystander.Input.CloseWithError(nil)
			if status, err := bystander.Wait(); status != 0 || err != nil {
				t.Errorf("a script that ran meanwhile: status %d, error %v", status, err)
			}
			got := strings.Fields(sshtest.Read(t, filepath.Join(server.Home, "runs")))
			if slices.Sort(got); !slices.Equal(got, want) {
				t.Errorf("these ran: %v", got)
			}
		})
	}
}
