package component

import (
	"slices"

	"homeboy/domain/jsondoc"
	"homeboy/domain/shape"
)

// Modernize rewrites what older releases stored in another form than today's.
func Modernize(document jsondoc.Value) jsondoc.Value {
	for _, member := range document.Members() {
		_, isHookList := hookEvent(member.Key)
		// These say nothing, and would hide what a repository's homeboy.json says.
		emptyList := isHookList && (member.Value.IsNull() || member.Value.Equal(jsondoc.NewArray()))
		if emptyList || spells(member.Key, "build_artifact") && member.Value.Equal(jsondoc.NewString("")) {
			document = document.Without(member.Key)
		}
	}
	document, _ = ModernizePatch(document)
	return document
}

// ModernizePatch is Modernize for a patch, in which empty values mean something.
// It also gives the dotted paths of the arrays that moved down from the top
// level, since a patch replaces those.
func ModernizePatch(patch jsondoc.Value) (modern jsondoc.Value, moved []string) {
	for _, member := range patch.Members() {
		if spells(member.Key, "changelog_targets") && member.Value.Kind() == jsondoc.Array {
			first, _ := member.Value.At(jsondoc.Pointer{"0"})
			patch = patch.With(member.Key, first)
		}
		event, isHookList := hookEvent(member.Key)
		if !isHookList {
			continue
		}
		hooks := patch.Get("hooks")
		if !hooks.Has(event) && (hooks.IsNull() || hooks.Kind() == jsondoc.Object) {
			patch = patch.With("hooks", hooks.With(event, member.Value))
			moved = append(moved, "hooks."+event)
		}
		patch = patch.Without(member.Key)
	}
	return patch, moved
}

// hookEvent gives the event of a list of commands from before there were hooks.
func hookEvent(key string) (event string, ok bool) {
	switch {
	case spells(key, "pre_version_bump_commands"):
		return PreVersionBump, true
	case spells(key, "post_version_bump_commands"):
		return PostVersionBump, true
	case spells(key, "post_release_commands"):
		return PostRelease, true
	}
	return "", false
}

func spells(key, name string) bool {
	// Every key of every record comes through here, and two letters settle most.
	return len(key) > 2 && key[:2] == name[:2] && slices.Contains(shape.Spellings(name), key)
}
