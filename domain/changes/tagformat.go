package changes

import (
	"strings"

	"homeboy/domain/component"
)

// TagFormat gives the format of a component's tags: that of the tag step of
// its release, if that names the version, or else its tag_format.
func TagFormat(of component.Component) string {
	for _, step := range of.Release.Get("steps").Items() {
		if kind := step.Get("type").Text(); kind != "git.tag" && kind != "git_tag" {
			continue
		}
		config := step.Get("config")
		if format := StepTagFormat(of.ID, config.Get("name").Text(), config.Get("tag_format").Text()); format != "" {
			return format
		}
	}
	return of.TagFormat
}

// StepTagFormat gives the format that a tag step's name or tag_format comes to,
// or "" if neither names the version.
func StepTagFormat(componentID, name, tagFormat string) string {
	placeholders := strings.NewReplacer("{{version}}", "{version}", "{{release.version}}", "{version}", "{{release.component_id}}", componentID)
	for _, written := range []string{name, tagFormat} {
		if format := placeholders.Replace(written); strings.Contains(format, "{version}") {
			return format
		}
	}
	return ""
}
