package version_test

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

	"homeboy/domain/version"
	"homeboy/ports"
)

func gitTags(names string) (tags []ports.GitTag) {
	for name := range strings.FieldsSeq(names) {
		tags = append(tags, ports.GitTag{Name: name, Commit: name})
	}
	return tags
}

func TestTheLatestTagIsTheComponentsOwn(t *testing.T) {
	for _, test := range []struct {
		tags, current string
		atTop         bool
		want          string
	}{
		{"v2 v1.x.9 v1.0.0-rc.1 v1.0.0 v1.0", "", true, "v1.0.0"},
		{"v1.5 v1.6", "1.6", true, "v1.6"},
		{"v1.0.0 2.1.0.3 2.1.0.2", "", true, "2.1.0.3"},
		{"2023.12.01 2024.01.05", "2024.01.05", true, "2024.01.05"},
		{"2019.05.01 v1.2.0 v1.3.0", "1.3.0", true, "v1.3.0"},
		{"release-1.2.0 release-1.3.0", "1.3.0", false, "release-1.3.0"},
		{"v3.0.0 forms@2.0.0 blocks@4.0.0", "2.0.0", false, "forms@2.0.0"},
		{"v3.0.0 @acme/forms@2.0.0-rc.1", "", false, "@acme/forms@2.0.0-rc.1"},
		{"acme-forms-v2.0.0 acme-blocks-v2.0.0", "2.0.0", false, "acme-forms-v2.0.0"},
		{"plugins/forms/v1.1.0", "", false, "plugins/forms/v1.1.0"},
		{"forms-1.0.0 v1.1.0", "1.1.0", true, "v1.1.0"},
		{"v3.0.0 blocks-v4.0.0", "3.0.0", true, "v3.0.0"},
		{"jq-1.7", "1.7", true, "jq-1.7"},
		{"blocks-v1.0.0", "1.0.0", false, ""},
	} {
		owner := version.TagOwner{Names: []string{"forms"}, Version: test.current, AtTop: func() bool { return test.atTop }}
		if got := owner.Own(gitTags(test.tags)).Latest().Name; got != test.want {
			t.Errorf("of %q the latest is %q, not %q", test.tags, got, test.want)
		}
	}
}

func TestReleasesMayBeTaggedOffTheBranch(t *testing.T) {
	all := func() []ports.GitTag { return gitTags("v1.0.0 1.1.0 1.2.0 2.0.0") }
	for current, want := range map[string]string{"1.0.0": "v1.0.0", "1.2.0": "1.2.0", "1.3.0-dev": "1.2.0", "": "v1.0.0"} {
		if got := (version.TagOwner{Version: current}).Releases(gitTags("v1.0.0"), all).Latest().Name; got != want {
			t.Errorf("at %q the last release is %s, not %s", current, got, want)
		}
	}
}

func TestANewVersionIsSpeltLikeTheLastRoundOne(t *testing.T) {
	for _, test := range [][3]string{
		{"1.5 1.6 1.6.1", "1.7.0", "1.7"},
		{"1.6 1.6.1", "1.6.2", "1.6.2"},
		{"1.5 1.6.0 1.6.1", "1.7.0", "1.7.0"},
		{"v1.6 v1.6.0", "1.7.0", "1.7.0"},
		{"", "1.7.0", "1.7.0"},
	} {
		if got := (version.TagOwner{}).Own(gitTags(test[0])).Spell(test[1]); got != test[2] {
			t.Errorf("%q gave %s", test, got)
		}
	}
}

func TestWhateverCanBeBumpedCanBeRead(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		current := rapid.StringMatching(`[1-9]\d{0,3}(\.0?[1-9]?\d){1,3}(-rc\.\d|\.dev|b\d|\.post\d)?`).Draw(t, "current")
		bump := rapid.SampledFrom([]version.Bump{version.Patch, version.Minor}).Draw(t, "bump")
		prefix := rapid.SampledFrom([]string{"", "v", "forms@", "release-", "forms-v"}).Draw(t, "prefix")
		next, err := version.Next(current, bump, "")
		latest := version.TagOwner{Names: []string{"forms"}, Version: next}.Own(gitTags(prefix + current + " " + prefix + next)).Latest()
		if err != nil || latest.Version != next || latest.Format != prefix+"{version}" {
			t.Fatalf("%s became %s, and the latest tag is %+v: %v", current, next, latest, err)
		}
	})
}
