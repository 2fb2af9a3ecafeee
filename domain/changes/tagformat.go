package changes

import (
	"strings"

	"homeboy/domain/component"
)

// TagFormat gives the format of a component's tags: that of the tag step of
// its release, if that names the version, or else its tag_format.
func TagFormat(of component.Component) string {
	placeholders := strings.NewReplacer("{{version}}", "{version}", "{{release.version}}", "{version}", "{{release.component_id}}", of.ID)
	for _, step := range of.Release.Get("steps").Items() {
		if kind := step.Get("type").Text(); kind != "git.tag" && kind != "git_tag" {
			continue
		}
		for _, key := range []string{"name", "tag_format"} {
			if format := placeholders.Replace(step.Get("config").Get(key).Text()); strings.Contains(format, "{version}") {
				return format
			}
		}
	}
	return of.TagFormat
}
