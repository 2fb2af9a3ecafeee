package sshconfig

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"homeboy/adapters/process"
	"homeboy/ports"
)

// counted counts the programs that are run.
type counted struct {
	ports.Processes
	runs int
}

func (c *counted) Run(ctx context.Context, p ports.Process) (int, error) {
	c.runs++
	return c.Processes.Run(ctx, p)
}

func resolverIn(t *testing.T, home, path, config string) (*Resolver, *counted) {
	t.Helper()
	file := filepath.Join(home, "config")
	if err := os.WriteFile(file, []byte(config), 0o600); err != nil {
		t.Fatal(err)
	}
	station := ports.Workstation{Home: home, WorkDir: home, Env: []string{"PATH=" + path, "HOME=" + home, "HOMEBOY_SSH_CONFIG=" + file}}
	processes := &counted{Processes: process.New(station)}
	return NewResolver(station, processes), processes
}

func TestHostsThatTheFilesTreatAlikeShareOneProcess(t *testing.T) {
	for config, want := range map[string]int{
		"":                                 1,
		"Host *\nPort 2\nControlPath ~/%C": 1,
		"Host db\nHostName other\nHost *\nPort 2": 1,
		"Host web1 web2\nPort 2":                  2,
		"Host web*\nHostName %h.example.test":     4,
		"Match host web1\nPort 2":                 4,
	} {
		resolver, processes := resolverIn(t, t.TempDir(), os.Getenv("PATH"), config)
		for i := range 4 {
			host := fmt.Sprint("web", i)
			if got, err := resolver.Resolve(t.Context(), Target{Host: host, User: "me"}); err != nil || !strings.HasPrefix(got.HostName, host) {
				t.Fatalf("%s is %q, error %v", host, got.HostName, err)
			}
		}
		if processes.runs != want {
			t.Errorf("%q took %d processes, want %d", config, processes.runs, want)
		}
	}
}

// Sharing answers, and doing without ssh, must both give what ssh -G gives for
// the host alone.
func TestShortCutsAgreeWithSSH(t *testing.T) {
	home := t.TempDir()
	included := filepath.Join(home, "included")
	if err := os.WriteFile(included, []byte("Port 7\nHost b\nIdentitiesOnly yes\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	lines := rapid.SampledFrom([]string{
		"Host a", "Host *", "Host a b", "host=* !b", `Host "b" # a`, "Host ?", "Include " + included, "# Host a",
		"Port 2", "  port = 3", "HostName a", "HostName %h.test", "ProxyJump u@gate:4,other", "ProxyCommand nc %h %p", "ProxyCommand none",
		`IdentityFile "~/my key %h"`, "UserKnownHostsFile ~/hosts-%h ~/more", "IdentityAgent ~/agent-%r", "ConnectTimeout 1m",
		"StrictHostKeyChecking accept-new", "HostKeyAlias shop",
	})
	rapid.Check(t, func(r *rapid.T) {
		config := strings.Join(rapid.SliceOfN(lines, 0, 8).Draw(r, "config"), "\n")
		hosts := rapid.Permutation([]string{"a", "b", "cc"}).Draw(r, "hosts")
		resolve := func(resolver *Resolver, host string) Settings {
			s, err := resolver.Resolve(t.Context(), Target{Host: host, User: "me"})
			if err != nil {
				r.Fatal(err)
			}
			// Only ssh knows its own defaults.
			s.Ciphers, s.KeyExchanges, s.MACs, s.HostKeyAlgorithms, s.AliveCount = nil, nil, nil, nil, 0
			if s.DefaultIdentities {
				s.IdentityFiles = nil
			}
			return s
		}
		sharing, _ := resolverIn(t, home, os.Getenv("PATH"), config)
		alone, _ := resolverIn(t, home, os.Getenv("PATH"), config)
		bare, _ := resolverIn(t, home, "", config)
		resolve(sharing, hosts[0])
		want := resolve(alone, hosts[1])
		for label, resolver := range map[string]*Resolver{"sharing": sharing, "without ssh": bare} {
			if got := resolve(resolver, hosts[1]); !reflect.DeepEqual(got, want) {
				r.Fatalf("%s:\n got %+v\nwant %+v", label, got, want)
			}
		}
	})
}
