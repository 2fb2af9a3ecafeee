//go:build linux

package e2e_test

import (
	"io/fs"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tidwall/gjson"

	"homeboy/adapters/ssh/sshtest"
)

// Code for the fifth line of the plugin.
const (
	crashAtLoad = `no_such_function();`
	crashInPage = `add_action('wp_footer', function () { no_such_function(); });`
	crashInAjax = `add_action('admin_init', function () { no_such_function(); });`
)

const allPassed = "load:passed home:passed login:passed ajax:passed post:passed page:passed opcache:passed"

// usualPagesPassed is for a site that could not name its posts, since it did not load.
const usualPagesPassed = "load:passed home:passed login:passed ajax:passed opcache:passed"

// liveShop is a shop whose component is an active plugin on a real site, reached over SSH.
type liveShop struct {
	*shop
	site *wordpressSite
	// page is where visitors see the plugin.
	page string
}

// newLiveShop has version 1.0.0 put there by hand, and in the web server's opcache.
func newLiveShop(t *testing.T, options wordpressOptions, login sshtest.Options) *liveShop {
	t.Helper()
	s := &liveShop{shop: newShop(t, login), page: "/"}
	options.Root = s.Base
	s.site = startWordPress(t, options)
	s.Target = filepath.Join(s.site.Content, "plugins", "shop")
	s.exits(0, "extension", "install", "wordpress")
	s.configure(record{"remote_path": s.Target[len(s.Base)+1:], "build_command": "true", "extensions": record{"wordpress": record{}}})
	s.set("project", "site", record{"domain": s.site.Domain})
	s.site.put(tree{"plugins/shop/shop.php": pluginFile("1.0.0", "")})
	if options.Layout == networkLayout {
		s.page = "/sub/"
		s.site.activate("wp_2_", "shop/shop.php")
	} else {
		s.site.activate("wp_", "shop/shop.php")
	}
	s.wantServed("1.0.0")
	return s
}

// pluginFile shows its version at the foot of each page.
func pluginFile(version, code string) string {
	return "<?php\n// Plugin Name: Shop\n// Version: " + version + "\nadd_action('wp_footer', function () { echo 'shop " + version + ";'; });\n" + code + "\n"
}

func (s *liveShop) releasePlugin(version, code string) {
	s.t.Helper()
	s.release(version, tree{"shop.php": pluginFile(version, code)})
}

// push deploys a version of the plugin.
func (s *liveShop) push(status int, version, code string) gjson.Result {
	s.t.Helper()
	s.releasePlugin(version, code)
	result := s.deploy(status)
	s.wantNoScripts()
	return result
}

// wantServed has a query, to get past a usual page cache.
func (s *liveShop) wantServed(version string) {
	s.t.Helper()
	s.site.wantPage(s.page+"?visitor", "shop "+version+";")
}

func (s *liveShop) scripts() (found []string) {
	// The state folder changes under the walk after a client is killed.
	_ = filepath.WalkDir(s.Base, func(path string, _ fs.DirEntry, _ error) error {
		if strings.HasPrefix(filepath.Base(path), "homeboy-") {
			found = append(found, path)
		}
		return nil
	})
	return found
}

func (s *liveShop) wantNoScripts() {
	s.t.Helper()
	if left := s.scripts(); len(left) > 0 {
		s.t.Errorf("left in the site: %q", left)
	}
}

// wantChecks takes checks as "name:outcome", and a part of each warning.
func wantChecks(t *testing.T, result gjson.Result, checks string, warnings ...string) {
	t.Helper()
	var got []string
	for _, one := range result.Get("proof").Array() {
		got = append(got, one.Get("check").String()+":"+one.Get("outcome").String())
	}
	if strings.Join(got, " ") != checks {
		t.Errorf("the proof is %q, want %q, in\n%s", got, checks, result.Raw)
	}
	if given := result.Get("warnings").Array(); len(given) != len(warnings) {
		t.Errorf("the warnings are %q, want %q", given, warnings)
	}
	for _, text := range warnings {
		wantText(t, result, "warnings", text)
	}
}

// wantTakenBack takes parts of the error.
func wantTakenBack(t *testing.T, result gjson.Result, parts ...string) {
	t.Helper()
	wantFields(t, result, map[string]string{"status": "failed", "rolled_back": "true", "error_code": "deploy.health_check_failed"})
	for _, text := range parts {
		wantText(t, result, "error", text)
	}
	if strings.Contains(result.Get("warnings").Raw, "still fails") {
		t.Errorf("the site is said not to have recovered: %s", result.Raw)
	}
}

func wantCrashNamed(t *testing.T, result gjson.Result) {
	t.Helper()
	wantTakenBack(t, result, "undefined function no_such_function()", "/plugins/shop/shop.php on line 5")
}

// loginWith puts a shell script first on the server's path.
func loginWith(t *testing.T, program, script string) sshtest.Options {
	t.Helper()
	dir := plainTempDir(t)
	writeProgram(t, filepath.Join(dir, program), script)
	return sshtest.Options{Shell: writeProgram(t, filepath.Join(dir, "login"), "PATH="+dir+`:$PATH exec sh "$@"`)}
}

// loginWithout has every program on the server's path but one.
func loginWithout(t *testing.T, program string) sshtest.Options {
	t.Helper()
	dir := plainTempDir(t)
	newSandbox(t, "filesystem").shell(dir, "mkdir bin && ln -s /usr/bin/* bin && rm bin/"+program)
	return sshtest.Options{Shell: writeProgram(t, filepath.Join(dir, "login"), "PATH="+dir+`/bin exec sh "$@"`)}
}
