//go:build unix

package e2e_test

import "testing"

func newUntestedPlugin(t *testing.T) *sample {
	t.Helper()
	s := newPlugin(t)
	s.shell(s.Source, "git tag v1.2.0 && git rm -rq tests phpunit.xml* && git commit -qm 'fix: drop the tests'")
	s.set("component", s.ID, record{"version_targets": []record{{"file": "reading-time.php"}}})
	return s
}

func TestBundledWordPressNeverShowsNoTestsAsAPass(t *testing.T) {
	t.Parallel()
	s := newUntestedPlugin(t)
	s.write(tree{"tests/editor.spec.js": "", "tests/index.php": "<?php\n"})
	wantFields(t, s.do(1, "test"), map[string]string{"no_tests": "true", "status": "failed"})

	s.Env = append(s.Env, "HOMEBOY_ALLOW_NO_TESTS=1")
	wantFields(t, s.do(0, "test"), map[string]string{"no_tests": "true", "status": "passed"})
	s.says("reading-time: no tests ran", 0, "test", "--format", "text")
	s.do(1, "test", "--coverage-min", "1")
	s.write(tree{"loud.php": "<?php\nreturn TRUE;\n"})
	s.says("Lint failed", 1, "test")

	s.shell(s.Source, "rm -r tests")
	s.write(tree{"spec/cart.php": "<?php\nclass Cart extends WP_UnitTestCase {}\n"})
	s.says("says where its tests are", 1, "test", "--skip-lint")
}

func TestBundledWordPressLintsAndReleasesAPluginWithNoTests(t *testing.T) {
	t.Parallel()
	s := newUntestedPlugin(t)
	s.write(tree{"loud.php": "<?php\nreturn TRUE;\n"})
	s.shell(s.Source, "git add . && git commit -qm 'fix: shout'")
	s.says("LowerCaseConstant", 2, "release", "patch")

	s.do(1, "lint", "--baseline")
	s.shell(s.Source, "git add . && git commit -qm 'chore: accept the findings'")
	s.says("this release is untested", 0, "release", "patch")
	s.wantOutput("git describe --tags", "v1.2.1")
}
