package git

import (
	"slices"
	"strings"
)

// WithoutRepository drops the variables with which git ties a hook to its own
// repository, and which would lead every other git there too. They are those of
// git rev-parse --local-env-vars, less the settings that git hands on to submodules.
func WithoutRepository(env []string) []string {
	local := []string{
		"GIT_ALTERNATE_OBJECT_DIRECTORIES", "GIT_COMMON_DIR", "GIT_CONFIG", "GIT_DIR", "GIT_GRAFT_FILE",
		"GIT_IMPLICIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_INTERNAL_SUPER_PREFIX", "GIT_NO_REPLACE_OBJECTS",
		"GIT_OBJECT_DIRECTORY", "GIT_PREFIX", "GIT_REPLACE_REF_BASE", "GIT_SHALLOW_FILE", "GIT_WORK_TREE",
		// A server's hooks get these as well.
		"GIT_NAMESPACE", "GIT_QUARANTINE_PATH",
		// git --literal-pathspecs and its kin, as editors run it, would change what our paths mean.
		"GIT_LITERAL_PATHSPECS", "GIT_GLOB_PATHSPECS", "GIT_NOGLOB_PATHSPECS", "GIT_ICASE_PATHSPECS",
	}
	return slices.DeleteFunc(slices.Clone(env), func(pair string) bool {
		name, _, _ := strings.Cut(pair, "=")
		return slices.Contains(local, name)
	})
}
