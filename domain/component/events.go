package component

// The events at which hooks run.
const (
	PreVersionBump  = "pre:version:bump"
	PostVersionBump = "post:version:bump"
	PostRelease     = "post:release"
	PreDeploy       = "pre:deploy"
	PostDeploy      = "post:deploy"
)

// HookEvents lists every event.
func HookEvents() []string {
	return []string{PreVersionBump, PostVersionBump, PostRelease, PreDeploy, PostDeploy}
}
