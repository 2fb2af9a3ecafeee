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
