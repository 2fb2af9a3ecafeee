package diagnose

import (
	"context"
	"fmt"
	"slices"

	"homeboy/domain/component"
	"homeboy/domain/extension"
	"homeboy/domain/shell"
)

func (s *Service) unusedIssues(ctx context.Context, of component.Component) (issues []Issue) {
	unused, err := s.Catalog.Unused(ctx, of)
	if err != nil {
		return []Issue{{SeverityError, keys, err.Error(), "Mend the file in an editor."}}
	}
	for _, message := range unused {
		issues = append(issues, Issue{SeverityWarning, keys, message, "Correct the key or remove it. See: homeboy docs schemas/component-schema"})
	}
	return issues
}

// looseSettings finds the keys of a link that pass for settings, but may be a misspelt "version" or "settings".
func looseSettings(of component.Component, ext extension.Extension) (issues []Issue) {
	link := of.Origin.Document.Get(extensions, ext.ID).Without("version", "settings")
	for _, key := range link.Keys() {
		if !slices.ContainsFunc(ext.Settings, func(setting extension.Setting) bool { return setting.ID == key }) {
			message := fmt.Sprintf("%q in the link to extension %q is passed on as a setting, but the extension declares none of that name", key, ext.ID)
			issues = append(issues, Issue{SeverityWarning, extensions, message, "See its settings: homeboy extension show " + shell.Quote(ext.ID)})
		}
	}
	return issues
}
