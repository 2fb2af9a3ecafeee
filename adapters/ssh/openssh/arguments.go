package openssh

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"strings"

	"homeboy/adapters/ssh/internal/sshconfig"
)

// arguments returns the command that makes a master. What comes first wins over ssh_config.
func (l *login) arguments() []string {
	to, settings, tools := l.to, l.to.Settings, l.dialer.tools
	options := []string{
		"ControlMaster=yes", "ControlPersist=no", "ControlPath=" + l.path(controlFile), "LogLevel=DEBUG1", "FingerprintHash=sha256",
		// These belong to the user's own logins.
		"ClearAllForwardings=yes", "PermitLocalCommand=no", "RemoteCommand=none", "Tunnel=no", "ForwardX11=no",
		// Stored secrets need questions, so answer applies the user's BatchMode.
		"BatchMode=no",
	}
	if settings.Forks {
		options = append(options, "ForkAfterAuthentication=no")
	}
	if to.SecondTry {
		options = append(options, "PasswordAuthentication=no", "KbdInteractiveAuthentication=no")
	}
	// A proxy may wait for a person, and the clock of ssh would not stop for that.
	if settings.ConnectTimeout == 0 && settings.ProxyCommand == "" && len(to.Jumps) == 0 {
		options = append(options, fmt.Sprintf("ConnectTimeout=%.0f", max(1, tools.Connect.Seconds())))
	}
	options = append(options, fmt.Sprintf("ServerAliveInterval=%.0f", max(1, cmp.Or(settings.AliveInterval, tools.AliveInterval).Seconds())))
	if to.ForwardAgent && settings.ForwardedAgent == settings.Agent {
		options = append(options, "ForwardAgent=yes")
	}
	args := []string{"ssh", "-N", "-T", "-E", l.path(logFile)}
	for _, option := range append(append(options, l.keyOptions()...), l.hostKeyOptions()...) {
		args = append(args, "-o", option)
	}
	if l.jumpsStartMasters() {
		// The last -F counts, and -- must follow it.
		last := len(settings.Arguments) - 2
		return slices.Concat(args, settings.Arguments[:last], []string{"-F", l.path(configFile)}, settings.Arguments[last:])
	}
	return append(args, settings.Arguments...)
}

func (l *login) jumpsStartMasters() bool {
	return slices.ContainsFunc(l.to.Jumps, func(hop sshconfig.Settings) bool { return hop.StartsMaster })
}

// jumpConfig keeps the ssh of a jump host from staying on as a master. It gets a file, but none of our options.
func (l *login) jumpConfig() []byte {
	text := []byte("ControlMaster no\n")
	for _, path := range l.to.Settings.Files {
		text = fmt.Appendf(text, "Include %q\n", path)
	}
	return text
}

func (l *login) keyOptions() []string {
	if l.to.IdentityFile != "" {
		return []string{"IdentitiesOnly=yes", "IdentityFile=" + quotePaths(l.to.IdentityFile)}
	}
	var options []string
	for _, path := range l.to.Settings.IdentityFiles {
		if _, err := os.Stat(path); err == nil && l.to.Settings.OtherHome {
			options = append(options, "IdentityFile="+quotePaths(path))
		}
	}
	return options
}

func (l *login) hostKeyOptions() []string {
	settings := l.to.Settings
	switch {
	case l.to.HostKeys != "":
		return []string{
			"UserKnownHostsFile=" + quotePaths(l.path(pinsFile)), "GlobalKnownHostsFile=/dev/null", "StrictHostKeyChecking=ask",
			"CheckHostIP=no", "UpdateHostKeys=no", "VerifyHostKeyDNS=no", "NoHostAuthenticationForLocalhost=no",
		}
	case settings.OtherHome && len(settings.UserKnownHosts) > 0:
		return []string{"UserKnownHostsFile=" + quotePaths(settings.UserKnownHosts...)}
	}
	return nil
}

// quotePaths writes paths as ssh_config would have them.
func quotePaths(paths ...string) string {
	escape := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "%", "%%")
	var quoted []string
	for _, path := range paths {
		quoted = append(quoted, `"`+escape.Replace(path)+`"`)
	}
	return strings.Join(quoted, " ")
}
