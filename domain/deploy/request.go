package deploy

import (
	"strings"
	"unicode"

	"homeboy/domain/fault"
)

func (r Request) validate() error {
	switch {
	case r.Pull && r.NoPull:
		return fault.Invalid("pull", "--pull and --no-pull contradict each other")
	case r.LockWait < 0:
		return fault.Invalid("lock-wait", "--lock-wait cannot be negative")
	case r.Ref != "" && r.Artifact != "":
		return fault.Invalid("ref", "--ref and --artifact contradict each other").Hint("--ref builds a commit, and --artifact ships what is built already.")
	case r.Pull && r.instead() != "":
		return fault.Invalid("pull", "--pull and %s contradict each other: the checkout is not what ships", r.instead())
	case strings.IndexAny(r.Ref, "-+^") == 0 || strings.ContainsAny(r.Ref, ":*") || strings.ContainsFunc(r.Ref, unicode.IsSpace):
		return fault.Invalid("ref", "%q cannot name a tag, branch or commit", r.Ref)
	}
	return r.Pace.validate()
}

// instead names the flag that ships something other than the checkout, if there is one.
func (r Request) instead() string {
	switch {
	case r.Ref != "":
		return "--ref"
	case r.Artifact != "":
		return "--artifact"
	}
	return ""
}

// finished reports whether what ships exists already, so that no checkout is needed.
func (r Request) finished() bool { return r.Artifact != "" || r.from != "" }

// noteSurplusFlags names those that are about a checkout which is not used.
func (r *run) noteSurplusFlags() {
	request := r.request
	for _, flag := range []struct {
		name    string
		surplus bool
	}{{"--force", request.Force}, {"--keep-deps", request.KeepDeps}, {"--no-pull", request.NoPull && request.Ref == ""}} {
		if flag.surplus && request.instead() != "" {
			r.Reporter.Warn(flag.name + " changes nothing with " + request.instead() + ", which leaves the checkout alone")
		}
	}
}
