package proof

import (
	"slices"
	"testing"
)

func TestFoldersThatMayServeAHealthCheck(t *testing.T) {
	t.Parallel()
	site := Site{Base: "/www", Target: "/www/apps/shop"}
	for address, want := range map[string]folder{
		"https://a.test/apps/shop/up.php?a=b": {"https://a.test/apps", "/www/apps"},
		"https://a.test/up":                   {"https://a.test", "/www/apps/shop/public"},
		"http://user:word@a.test:81/":         {"http://a.test:81", "/www"},
	} {
		if got := likelyFolders(site, address); !slices.Contains(got, want) {
			t.Errorf("%s: %v lacks %v", address, got, want)
		}
	}
}
