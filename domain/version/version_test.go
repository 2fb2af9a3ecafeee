package version_test

import (
	"testing"

	"homeboy/domain/version"
)

func TestHigher(t *testing.T) {
	for _, pair := range [][2]string{{"1.10.0", "1.2.0"}, {"1.0.0", "1.0.0-rc.1"}, {"2", "1.9"}, {"1.2.3.10", "1.2.3.9"}, {"1.2.3.1", "v1.2.3"}} {
		if !version.Higher(pair[0], pair[1]) || version.Higher(pair[1], pair[0]) {
			t.Errorf("%s should be higher than %s", pair[0], pair[1])
		}
	}
	for _, pair := range [][2]string{{"1.2", "1.2.0.0"}, {"trunk", "1.0.0"}, {"", "1.0.0"}} {
		if version.Higher(pair[0], pair[1]) || version.Higher(pair[1], pair[0]) {
			t.Errorf("neither of %q should be higher", pair)
		}
	}
}

func TestVersionsOfEveryFormHaveAnOrder(t *testing.T) {
	rising := []string{
		"1.0.0.dev", "1.0.0a1", "1.0.0-beta9", "1.0.0-beta10", "1.0.0rc1", "1.0.0-rc.2", "1.0", "1.0.0.post1", "1.0.0.1", "1.6", "1.10", "2024.01.05", "2024.1.6",
	}
	for i, lower := range rising {
		for _, higher := range rising[i+1:] {
			if !version.Higher(higher, lower) || version.Higher(lower, higher) {
				t.Errorf("%s should come before %s", lower, higher)
			}
		}
	}
}
