package openssh

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"homeboy/adapters/ssh/internal/hostkeys"
	"homeboy/ports"
)

// The files in a master's private folder.
const (
	controlFile = "control"
	configFile  = "config"
	logFile     = "log"
	stderrFile  = "stderr"
	pinsFile    = "pins"
)

const (
	// loginTime bounds a login in which nobody is asked anything. sshd allows as much.
	loginTime = 2 * time.Minute
	pollTime  = 3 * time.Millisecond
)

//go:embed master.sh
var masterScript string

// login is one run of ssh, until it has become a master.
type login struct {
	dialer *Dialer
	to     Route
	folder string
	// pinned is nil unless the server has pins.
	pinned *hostkeys.Known
	// log and stderr stay open, since the folder goes when ssh ends. Proxies write to stderr.
	log, stderr *os.File

	// asked counts each question, and given has the last typed answer for each key file.
	asked map[string]int
	given map[string]ports.Secret
	// locked is why a key could not be unlocked.
	locked error
}

func (l *login) path(name string) string { return filepath.Join(l.folder, name) }

func (d *Dialer) login(ctx context.Context, to Route) (started *master, err error) {
	folder, err := privateFolder()
	if err != nil {
		return nil, cannotStart(err)
	}
	l := &login{dialer: d, to: to, folder: folder, asked: map[string]int{}, given: map[string]ports.Secret{}}
	life, stop := context.WithCancel(d.life)
	defer func() {
		_, _ = l.log.Close(), l.stderr.Close()
		if err != nil {
			stop()
			_ = os.RemoveAll(folder)
		}
	}()
	if err := l.writePins(ctx); err != nil {
		return nil, err
	}
	questions, err := listenForQuestions(folder)
	if err != nil {
		return nil, cannotStart(err)
	}
	defer questions.close()
	ended, err := l.start(life, stop)
	if err != nil {
		return nil, cannotStart(err)
	}
	if err := l.await(ctx, questions, ended); err != nil {
		return nil, err
	}
	return l.adopt(ctx)
}

// privateFolder prefers /tmp, since a socket's path must be short.
func privateFolder() (string, error) {
	folder, err := os.MkdirTemp("/tmp", "homeboy-ssh-")
	if err != nil {
		return os.MkdirTemp("", "homeboy-ssh-")
	}
	return folder, nil
}

// start runs ssh until life ends. The channel tells that ssh has ended, with an error if it never ran.
func (l *login) start(life context.Context, stop func()) (<-chan error, error) {
	var logErr, stderrErr error
	l.log, logErr = os.Create(l.path(logFile))
	l.stderr, stderrErr = os.Create(l.path(stderrFile))
	if err := errors.Join(logErr, stderrErr, os.WriteFile(l.path(configFile), l.jumpConfig(), 0o600)); err != nil {
		return nil, err
	}
	// ssh gets a handle of its own, since it outlives the login that reads the file.
	stderr, openErr := os.OpenFile(l.path(stderrFile), os.O_WRONLY|os.O_APPEND, 0)
	leash, held, pipeErr := os.Pipe()
	if err := errors.Join(openErr, pipeErr); err != nil {
		_, _, _ = stderr.Close(), leash.Close(), held.Close()
		return nil, err
	}
	context.AfterFunc(life, func() { _ = held.Close() })
	process := ports.Process{
		Args: append([]string{"sh", "-c", masterScript, "sh", l.folder}, l.arguments()...),
		Env:  askpassEnv(l.folder), Stdin: leash, Stderr: stderr,
	}
	ended := make(chan error, 1)
	l.dialer.open.Go(func() {
		_, err := l.dialer.tools.Processes.Run(context.WithoutCancel(life), process)
		_, _ = leash.Close(), stderr.Close()
		stop()
		ended <- err
	})
	return ended, nil
}

// await answers ssh's questions until its control socket appears, which it does after the login.
func (l *login) await(ctx context.Context, questions *questions, ended <-chan error) error {
	poll, limit := time.NewTicker(pollTime), time.NewTimer(loginTime)
	defer poll.Stop()
	for {
		select {
		case <-poll.C:
			if _, err := os.Stat(l.path(controlFile)); err == nil {
				return nil
			}
		case asked := <-questions.asked:
			answer, err := l.answer(ctx, asked)
			if err != nil {
				return err // ssh is left waiting, since it would send an empty password for no answer.
			}
			asked.reply(answer)
			limit.Reset(loginTime)
		case err := <-ended:
			if err != nil {
				return cannotStart(err)
			}
			return l.failure(contents(l.stderr) + "\n" + contents(l.log))
		case <-limit.C:
			return unreachable(fmt.Errorf("ssh did not log in to %s within %s", l.to.Settings.Address(), loginTime))
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

// adopt checks what ssh cannot be told to, before anything runs on the connection.
func (l *login) adopt(ctx context.Context) (*master, error) {
	log := contents(l.log)
	_ = os.Remove(l.path(logFile)) // The folder's removal would take it too, but later.
	if err := errors.Join(l.checkPins(ctx, log), l.checkIdentity(log)); err != nil {
		return nil, err
	}
	started, err := l.dialer.attach(ctx, l.path(controlFile), l.to)
	if err != nil {
		return nil, unreachable(err)
	}
	started.dropbear = strings.Contains(log, "remote software version dropbear")
	if added := lastLine(log, "Warning: Permanently added "); added != "" && l.pinned == nil {
		l.dialer.tools.Reporter.Warn("ssh added " + added)
	}
	l.storePassphrase(ctx, log)
	return started, nil
}

// checkIdentity keeps a server's identity_file the only key: no option takes back those of ssh_config.
func (l *login) checkIdentity(log string) error {
	used := usedKey(log)
	if l.to.IdentityFile == "" || used == "" || strings.HasPrefix(used, l.to.IdentityFile+" ") || strings.Contains(used, "-CERT ") {
		return nil
	}
	return l.refusal(fmt.Errorf("%s did not accept the server's identity_file, %s", l.to.Settings.Address(), l.to.IdentityFile))
}

// usedKey describes the key that logged in, starting with its path and a space.
func usedKey(log string) string {
	if !strings.Contains(log, `using "publickey"`) && !strings.Contains(log, "Authentication succeeded (publickey)") {
		return ""
	}
	return lastLine(log, "debug1: Offering public key: ", "debug1: Trying private key: ") + " "
}

// lastLine returns the rest of the last line that starts with one of the prefixes.
func lastLine(log string, prefixes ...string) (found string) {
	for line := range strings.Lines(log) {
		for _, prefix := range prefixes {
			if rest, ok := strings.CutPrefix(line, prefix); ok {
				found = strings.TrimSpace(rest)
			}
		}
	}
	return found
}

func contents(file *os.File) string {
	const most = 1 << 20
	text, _ := io.ReadAll(io.NewSectionReader(file, 0, most)) // What was read is all there is to go by.
	return string(text)
}
