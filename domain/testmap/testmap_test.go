package testmap_test

import (
	"slices"
	"testing"

	"homeboy/domain/extension"
	"homeboy/domain/testmap"
)

func TestIsTest(t *testing.T) {
	for _, file := range []string{"tests/a.php", "a/test/b/c", "a/__tests__/b.js", "CartTest.php", "a_test.rs", "s/a_tests.rs", "a.test.js", "a.spec.ts", "a_test.go"} {
		if !testmap.IsTest(file) {
			t.Errorf("%s is a test", file)
		}
	}
	for _, file := range []string{"tests", "contests/a.php", "latest.php", "test.js", "a.test.d/b.js"} {
		if testmap.IsTest(file) {
			t.Errorf("%s is not a test", file)
		}
	}
}

func TestAffected(t *testing.T) {
	for _, c := range []struct {
		sources     []string
		pattern     string
		files, want []string
	}{
		{
			[]string{"src", "./inc/"},
			"tests/Unit/{dir}/{name}Test.{ext}",
			[]string{"inc/A/B.php", "src/{ext}.php", "include/C.php", "tests/Unit/A/BTest.php"},
			[]string{"tests/Unit/A/BTest.php", "tests/Unit/{ext}Test.php"},
		},
		{[]string{"."}, "{dir}/{name}_test.{ext}", []string{"a.go", "b/c.go"}, []string{"a_test.go", "b/c_test.go"}},
		{nil, "", []string{"src/a.js", "src/a.test.js"}, []string{"src/a.test.js"}},
	} {
		mapping := testmap.Mapping{TestMapping: extension.TestMapping{SourceDirs: c.sources, TestFilePattern: c.pattern}}
		if got := mapping.Affected(c.files); !slices.Equal(got, c.want) {
			t.Errorf("%q: got %q, want %q", c.files, got, c.want)
		}
	}
}

func TestFixturesAreToldFromTests(t *testing.T) {
	for file, want := range map[string]bool{
		"cart/testdata/a.go": true, "Tests/Fixtures/Cart.php": true, "tests/_files/CartTest.php": true, "test/hotCases/a/index.js": true,
		"tests/cases/CartTest.php": false, "src/usecases/pay.ts": false, "examples/a.py": false, "tests/unit/helper.php": false,
	} {
		if got := testmap.IsFixture(file); got != want {
			t.Errorf("%s: got %t", file, got)
		}
	}
}
