package cirun

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"homeboy/domain/ciinput"
	"homeboy/domain/fault"
	"homeboy/ports"
)

// shortestSecretLine keeps a key's last line, which may be just "=", from being hidden in every envelope.
const shortestSecretLine = 8

// ship deploys or promotes only what has passed.
func (r *run) ship(ctx context.Context, command ciinput.Command) {
	switch {
	case r.proposed:
		r.skip(command, "pull requests do not change sites")
	case !r.passed():
		r.skip(command, "another command failed")
	case command.Name() == ciinput.Deploy && !r.given(command, "--artifact") && !r.sameFolder(r.source, r.dir):
		err := fmt.Errorf("the local_path of %s is %s, but the folder that was checked is %s; make them the same", r.component, r.source, r.dir)
		r.say(ports.LevelError, "%v", err)
		r.fail(command, "action.not_run", err)
	default:
		r.execute(ctx, command, nil, nil)
	}
}

// given reports whether the workflow gives a command a flag.
func (r *run) given(command ciinput.Command, flag string) bool {
	return slices.ContainsFunc(slices.Concat(command.Words, r.inputs.Args), func(word string) bool {
		return word == flag || strings.HasPrefix(word, flag+"=")
	})
}

// logsIn reports whether a command is one that works on servers, and so gets the key.
func (r *run) logsIn(command ciinput.Command) bool {
	return !r.proposed && (command.Ships() || slices.Contains([]string{"rollback", "history"}, command.Name()) ||
		command.Name() == ciinput.Release && r.given(command, "--deploy"))
}

// advise lifts out of a command's log what a green or red tick would hide: a
// chat that was not told, and which input to mend after a refused login.
func (r *run) advise(printed string) {
	warn := func(text string) {
		r.say(ports.LevelWarning, "%s", text)
		r.notice(":warning: " + text)
	}
	if strings.Contains(printed, "warning: could not notify") {
		warn("A notification was not sent. The log says why.")
	}
	if strings.Contains(printed, `"`+string(fault.SSHAuthFailed)+`"`) {
		warn("A login failed. Give the private key as the input ssh-key, and the server's own key as the input known-hosts or as host_keys in the workspace.")
	}
}

// maskKey goes line by line, as the runner reads its log.
func (r *run) maskKey() {
	masker, able := r.Workflow.(ports.WorkflowMasker)
	for line := range strings.Lines(ciinput.Text(r.Station, "ssh-key")) {
		if line = strings.TrimSpace(line); line != "" && able {
			masker.Mask(line)
		}
		if len(line) >= shortestSecretLine {
			r.secrets.Add(line)
		}
	}
}

// checkKey refuses a key that cannot work before anything is released.
func (r *run) checkKey() error {
	switch {
	case r.proposed || r.inputs.SSHKey.Reveal()+r.inputs.KnownHosts == "":
	case !slices.ContainsFunc(r.inputs.Commands, r.logsIn):
		r.say(ports.LevelWarning, "The inputs ssh-key and known-hosts are ignored: no command of this step logs in to a server, and later steps do not get them.")
	case r.inputs.SSHKey.Reveal() != "":
		if err := r.SSH.Check(r.inputs.SSHKey); err != nil {
			return fmt.Errorf("the input ssh-key: %w", err)
		}
	}
	return nil
}

// withKey lends the key for just as long as one command runs.
func (r *run) withKey(ctx context.Context, command ciinput.Command, work func(env []string)) error {
	if !r.logsIn(command) || r.inputs.SSHKey.Reveal()+r.inputs.KnownHosts == "" {
		work(nil)
		return nil
	}
	return r.SSH.Lend(ctx, r.inputs.SSHKey, r.inputs.KnownHosts, work)
}
