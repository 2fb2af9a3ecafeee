package fault

import "strings"

// Code names a kind of failure. Scripts match on it, so it never changes.
type Code string

// Every code that Homeboy reports.
const (
	IOError     Code = "internal.io_error"
	JSONError   Code = "internal.json_error"
	Unexpected  Code = "internal.unexpected"
	Interrupted Code = "internal.interrupted"

	MissingArgument Code = "validation.missing_argument"
	InvalidArgument Code = "validation.invalid_argument"
	InvalidJSON     Code = "validation.invalid_json"
	MultipleErrors  Code = "validation.multiple_errors"

	ConfigMissingKey   Code = "config.missing_key"
	ConfigInvalidJSON  Code = "config.invalid_json"
	ConfigInvalidValue Code = "config.invalid_value"
	ConfigIDCollision  Code = "config.id_collision"
	ConfigNotFound     Code = "config.not_found"
	DocsTopicNotFound  Code = "docs.topic_not_found"

	SSHServerInvalid        Code = "ssh.server_invalid"
	SSHIdentityFileNotFound Code = "ssh.identity_file_not_found"
	SSHAuthFailed           Code = "ssh.auth_failed"
	SSHConnectFailed        Code = "ssh.connect_failed"

	RemoteCommandFailed  Code = "remote.command_failed"
	RemoteCommandTimeout Code = "remote.command_timeout"
	GitCommandFailed     Code = "git.command_failed"

	DeployNoComponents Code = "deploy.no_components_configured"
	DeployBuildFailed  Code = "deploy.build_failed"
	DeployUploadFailed Code = "deploy.upload_failed"
	DeployBadArtifact  Code = "deploy.invalid_artifact"
	DeployBadTarget    Code = "deploy.invalid_target"
	DeployLocked       Code = "deploy.locked"
	DeployDrift        Code = "deploy.drift"
	DeployDowngrade    Code = "deploy.downgrade"
	DeployUnverified   Code = "deploy.verification_failed"
	DeployUnhealthy    Code = "deploy.health_check_failed"
)

// ExitStatus is the status with which a command that fails this way exits.
func (c Code) ExitStatus() int {
	class, _, _ := strings.Cut(string(c), ".")
	switch {
	case c == Interrupted:
		return 130
	case c == ConfigNotFound, c == DocsTopicNotFound:
		return 4
	case class == "validation", class == "config":
		return 2
	case class == "ssh":
		return 10
	case class == "remote", class == "deploy", class == "git":
		return 20
	}
	return 1
}

// Retryable reports whether the same command may succeed if run again.
func (c Code) Retryable() bool {
	return c == SSHConnectFailed || c == RemoteCommandTimeout
}
