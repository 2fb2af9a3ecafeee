// Package sshconfig tells what the user's ssh_config says about a host.
//
// The answer comes from ssh -G, so that it is the one ssh would act on. That
// costs a process, so hosts that the files cannot tell apart share one answer.
package sshconfig

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"homeboy/adapters/ssh/internal/memo"
	"homeboy/ports"
)

const (
	systemFile = "/etc/ssh/ssh_config"
	// askTime bounds ssh -G, which runs the commands of Match exec.
	askTime = time.Minute
)

// Resolver answers for any number of hosts. It is safe for parallel use.
type Resolver struct {
	station     ports.Workstation
	processes   ports.Processes
	accountHome func() string
	source      func() (source, error)
	answers     memo.Map[question, options]
	noSSH       atomic.Bool
}

// source is the files in use.
type source struct {
	// flag is the argument of ssh -F, or empty if ssh finds the same files itself.
	flag   string
	paths  []string
	config *config
}

// question is what decides an answer: a target, or its class in place of its host.
type question struct {
	Target
	class string
}

// NewResolver returns a resolver that reads nothing until it is asked.
func NewResolver(station ports.Workstation, processes ports.Processes) *Resolver {
	r := &Resolver{station: station, processes: processes, accountHome: sync.OnceValue(accountHome)}
	r.source = sync.OnceValues(r.readFiles)
	return r
}

// Resolve returns the settings for a target.
func (r *Resolver) Resolve(ctx context.Context, target Target) (Settings, error) {
	target.Host = strings.Trim(target.Host, "[]")
	if err := target.check(); err != nil {
		return Settings{}, err
	}
	source, err := r.source()
	if err != nil {
		return Settings{}, err
	}
	answer, err := r.answer(ctx, source, target)
	if err != nil {
		return Settings{}, err
	}
	settings, err := r.settings(target, answer, source.config)
	if err != nil {
		return Settings{}, err
	}
	settings.Arguments, settings.Files = arguments(source.flag, target), source.paths
	settings.Needs, err = r.needs(ctx, answer, source.config)
	return settings, err
}

// answer returns the options of a target, from those of its class where it has one.
func (r *Resolver) answer(ctx context.Context, source source, target Target) (options, error) {
	if class, shared := source.config.class(target.Host); shared {
		asked := question{Target: Target{User: target.User, Port: target.Port}, class: class}
		answer, err := r.answers.Get(ctx, asked, func() (options, error) {
			answer, err := r.ask(ctx, source, target)
			delete(answer, "hostname")
			// Each host has its own ControlPath, which matters only if a master may be live.
			if !mayBeLive(answer.text("controlpath")) {
				delete(answer, "controlpath")
			}
			return answer, err
		})
		if answer.text("controlpath") == "" {
			return answer, err
		}
	}
	return r.answers.Get(ctx, question{Target: target}, func() (options, error) { return r.ask(ctx, source, target) })
}

// mayBeLive reports whether there is any socket in the folder of a ControlPath.
func mayBeLive(controlPath string) bool {
	if controlPath == "" {
		return false
	}
	entries, _ := os.ReadDir(filepath.Dir(controlPath)) // A folder that cannot be read has none.
	return slices.ContainsFunc(entries, func(entry os.DirEntry) bool { return entry.Type() == os.ModeSocket })
}

// HasSSH reports whether ssh is installed, once a target has been resolved.
func (r *Resolver) HasSSH() bool { return !r.noSSH.Load() }

// Redirects reports whether the files name the host and send it somewhere else.
// Settings for all hosts, such as a port, do not count.
func (r *Resolver) Redirects(ctx context.Context, target Target) (bool, error) {
	source, err := r.source()
	if err != nil {
		return false, err
	}
	own := source.config.setFor(target.Host)
	if len(own) == 0 {
		return false, nil
	}
	named, err := r.Resolve(ctx, target)
	if err != nil {
		return false, err
	}
	other, err := r.Resolve(ctx, Target{Host: "any-other-host.invalid", User: target.User})
	if err != nil {
		return false, err
	}
	if slices.Contains(own, "port") {
		other.Port = StandardPort
	}
	if slices.Contains(own, "proxyjump") || slices.Contains(own, "proxycommand") {
		other.Jumps, other.ProxyCommand = nil, ""
	}
	return !strings.EqualFold(named.HostName, target.Host) ||
		named.Port != StandardPort && named.Port != other.Port ||
		len(named.Jumps) > 0 && !slices.Equal(named.Jumps, other.Jumps) ||
		named.ProxyCommand != "" && named.ProxyCommand != strings.ReplaceAll(other.ProxyCommand, other.HostName, named.HostName), nil
}

// files returns the files to read, in order, and the -F that makes ssh read the same.
func (r *Resolver) files() (paths []string, flag string) {
	switch chosen := r.station.Getenv("HOMEBOY_SSH_CONFIG"); chosen {
	case "":
	case "none":
		return nil, chosen
	default:
		return []string{r.station.Abs(chosen)}, r.station.Abs(chosen)
	}
	paths = slices.DeleteFunc([]string{filepath.Join(r.station.Home, ".ssh", "config"), systemFile}, func(path string) bool {
		_, err := os.Stat(path)
		return err != nil
	})
	// ssh looks in the account's home, whatever $HOME says.
	switch {
	case r.accountHome() == filepath.Clean(r.station.Home):
		return paths, ""
	case len(paths) == 0:
		return nil, os.DevNull
	}
	return paths[:1], paths[0]
}

func (r *Resolver) readFiles() (source, error) {
	paths, flag := r.files()
	found := source{flag: flag, paths: paths, config: &config{}}
	for _, path := range paths {
		folder := filepath.Join(r.station.Home, ".ssh")
		if path == systemFile && flag == "" {
			folder = filepath.Dir(systemFile)
		}
		err := found.config.read(r.station, path, folder, nil, 0)
		if err != nil && len(found.config.sections) == 0 {
			return source{}, fmt.Errorf("cannot read ssh_config: %w", err)
		}
		if err != nil {
			// ssh may never reach the Include that failed, so it gets the last word.
			found.config.opaque, found.config.partial = fmt.Sprintf("%s (%v)", path, err), true
		}
	}
	return found, nil
}

func (r *Resolver) ask(ctx context.Context, source source, target Target) (options, error) {
	ctx, cancel := context.WithTimeout(ctx, askTime)
	defer cancel()
	var stdout, stderr bytes.Buffer
	status, err := r.processes.Run(ctx, ports.Process{Args: append([]string{"ssh", "-G", "-T"}, arguments(source.flag, target)...), Stdout: &stdout, Stderr: &stderr})
	switch {
	case errors.Is(err, exec.ErrNotFound):
		r.noSSH.Store(true)
		return source.config.evaluate(target.Host)
	case err != nil:
		return nil, fmt.Errorf("cannot run ssh -G: %w", err)
	case status != 0:
		return nil, fmt.Errorf("ssh cannot use its config: %s", strings.Join(strings.Fields(stderr.String()), " "))
	}
	answer := options{}
	for line := range strings.Lines(stdout.String()) {
		keyword, value, _ := strings.Cut(strings.TrimRight(line, "\r\n"), " ")
		answer[keyword] = append(answer[keyword], value)
	}
	if answer.text("hostname") == "" {
		return nil, errors.New("ssh -G printed no settings: the ssh on PATH is not OpenSSH")
	}
	return answer, nil
}

func arguments(file string, target Target) []string {
	var args []string
	if file != "" {
		args = append(args, "-F", file)
	}
	if target.User != "" {
		args = append(args, "-l", target.User)
	}
	if target.Port != 0 {
		args = append(args, "-p", strconv.Itoa(target.Port))
	}
	return append(args, "--", target.Host)
}

func accountHome() string {
	account, err := user.Current()
	if err != nil {
		return ""
	}
	return filepath.Clean(account.HomeDir)
}
