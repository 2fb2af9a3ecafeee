//go:build linux

package e2e_test

import (
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"homeboy/adapters/ssh/sshtest"
)

func TestProofGivesVisitorsTheLiveCode(t *testing.T) {
	t.Parallel()
	for name, settings := range map[string]string{"default opcache": "", "frozen opcache": frozenOpcache} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := newLiveShop(t, wordpressOptions{PHP: settings}, sshtest.Options{})
			wantChecks(t, s.push(0, "1.1.0", ""), allPassed)
			s.wantServed("1.1.0")

			crashed := s.push(1, "1.2.0", crashAtLoad)
			wantCrashNamed(t, crashed)
			wantChecks(t, crashed, "load:failed home:failed login:failed ajax:failed post:failed page:failed opcache:passed")
			s.wantServed("1.1.0")

			wantChecks(t, s.rollback(0), allPassed)
			s.wantServed("1.0.0")
			s.wantNoScripts()
		})
	}
}

func TestProofNamesWhatBroke(t *testing.T) {
	t.Parallel()
	s := newLiveShop(t, wordpressOptions{}, sshtest.Options{})
	ajax := s.push(1, "1.1.0", crashInAjax)
	wantCrashNamed(t, ajax)
	wantChecks(t, ajax, "load:passed home:passed login:passed ajax:failed post:passed page:passed opcache:passed")

	single := s.push(1, "1.1.1", `add_action('wp_footer', function () { if (is_single()) { no_such_function(); } });`)
	wantCrashNamed(t, single)
	wantChecks(t, single, "load:passed home:passed login:passed ajax:passed post:failed page:passed opcache:passed")

	cut := s.push(1, "1.2.0", `add_action('wp_footer', function () { exit; });`)
	wantTakenBack(t, cut, "</html>")
	wantChecks(t, cut, "load:passed home:failed login:passed ajax:passed post:failed page:failed opcache:passed")
	s.site.wantPage("/", "shop 1.0.0;</body></html>")
}

func TestProofCatchesACrashInAThemesTemplate(t *testing.T) {
	t.Parallel()
	s := newLiveShop(t, wordpressOptions{}, sshtest.Options{})
	// With the extension's own build, and with the page's head sent, so that it answers 200.
	s.configure(record{"remote_path": "wp-content/themes/plain", "build_command": nil, "build_artifact": nil, "version_targets": []record{{"file": "style.css"}}})
	writeTree(t, s.Source, tree{"style.css": "/*\nTheme Name: Plain\nVersion: 1.1.0\n*/\n", "index.php": "<html><body>\n<?php flush(); no_such_function(); ?></body></html>"})
	wantTakenBack(t, s.deploy(1), "no_such_function()", "/themes/plain/index.php on line 2")
	s.wantServed("1.0.0")
	s.wantNoScripts()
}

func TestProofOnEachKindOfSite(t *testing.T) {
	t.Parallel()
	const barred = "load:passed render:passed home:skipped login:skipped ajax:skipped post:skipped page:skipped opcache:skipped"
	for name, kind := range map[string]struct {
		site  wordpressOptions
		login sshtest.Options
		// checks and warnings are those of a healthy deploy.
		checks   string
		warnings []string
	}{
		"active on a sub-site alone": {
			site: wordpressOptions{Layout: networkLayout, PHP: frozenOpcache}, checks: "load:passed home:passed login:passed ajax:passed post:passed page:passed site-2:passed opcache:passed",
		},
		"bedrock":        {site: wordpressOptions{Layout: bedrockLayout, PHP: frozenOpcache}, checks: allPassed},
		"a page cache":   {site: wordpressOptions{Nginx: usualPageCache, PHP: frozenOpcache}, checks: allPassed},
		"a password":     {site: wordpressOptions{Password: true}, checks: barred, warnings: []string{"could not clear PHP's opcache"}},
		"no php to call": {site: wordpressOptions{PHP: frozenOpcache}, login: loginWithout(t, "php"), checks: "load:skipped home:passed login:passed ajax:passed opcache:passed"},
		"a host that will not run our script": {
			site:   wordpressOptions{Nginx: onlyWordPressPHP},
			checks: "load:passed render:passed home:passed login:passed ajax:passed post:passed page:passed opcache:skipped", warnings: []string{"would not run a script"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := newLiveShop(t, kind.site, kind.login)
			s.site.wantPage(s.page, "shop 1.0.0;") // for the page cache
			wantCrashNamed(t, s.push(1, "1.1.0", crashInPage))
			s.wantServed("1.0.0")
			wantChecks(t, s.push(0, "1.2.0", ""), kind.checks, kind.warnings...)
			s.wantServed("1.2.0")
		})
	}
}

func TestProofSeesPastACacheThatIgnoresQueriesAndCookies(t *testing.T) {
	t.Parallel()
	s := newLiveShop(t, wordpressOptions{Nginx: stubbornPageCache, PHP: frozenOpcache}, sshtest.Options{})
	wantCrashNamed(t, s.push(1, "1.1.0", crashInPage))
	s.site.wantPage("/not-yet-cached?p=1", "shop 1.0.0;")
	wantChecks(t, s.push(0, "1.2.0", ""), allPassed)
	s.site.wantPage("/nor-this?p=1", "shop 1.2.0;")
}

func TestProofTrustsNoPageFromACacheThatItCannotClear(t *testing.T) {
	t.Parallel()
	s := newLiveShop(t, wordpressOptions{PHP: frozenOpcache + "opcache.restrict_api=/nowhere"}, sshtest.Options{})
	crashed := s.push(1, "1.1.0", crashInAjax)
	wantCrashNamed(t, crashed)
	wantChecks(t, crashed, "load:passed render:failed home:skipped login:skipped ajax:skipped post:skipped page:skipped opcache:skipped", "until you reload PHP")
	s.wantServed("1.0.0")
}

func TestProofOfATargetThatIsAllThatIsServed(t *testing.T) {
	t.Parallel()
	s := newLiveShop(t, wordpressOptions{Layout: bedrockLayout, PHP: frozenOpcache}, sshtest.Options{})
	s.Target = filepath.Join(s.Base, "web")
	s.configure(record{"remote_path": "web", "preserve": []string{"wp"}})
	s.release("1.1.0", tree{"app/plugins/shop/shop.php": pluginFile("1.1.0", "")})
	s.shell(s.Target, "cp -R index.php wp-config.php "+s.Source+"/dist && cp -R app/themes "+s.Source+"/dist/app")
	wantChecks(t, s.deploy(0), "load:passed render:passed home:passed login:passed ajax:passed post:passed page:passed opcache:passed")
	s.wantServed("1.1.0")
	s.wantNoScripts()
}

func TestProofUsesThePasswordOfAHealthCheck(t *testing.T) {
	t.Parallel()
	s := newLiveShop(t, wordpressOptions{Password: true, PHP: frozenOpcache}, sshtest.Options{})
	s.configure(record{"health_check": record{"url": "http://" + sitePassword + "@{{domain}}/", "retries": 0}})
	crashed := s.push(1, "1.1.0", crashInAjax)
	wantCrashNamed(t, crashed)
	if _, secret, _ := strings.Cut(sitePassword, ":"); strings.Contains(crashed.Raw, secret) {
		t.Errorf("the password was shown: %s", crashed.Raw)
	}
	s.wantServed("1.0.0")
}

func TestProofAsksFromTheServerWhatOnlyItCanReach(t *testing.T) {
	t.Parallel()
	s := newLiveShop(t, wordpressOptions{PHP: frozenOpcache, Nginx: `if ($args = visitor) { break; } if ($http_x_inside != yes) { return 444; }`},
		loginWith(t, "curl", `PATH=${PATH#*:} exec curl "$@" -H 'X-Inside: yes'`))
	wantCrashNamed(t, s.push(1, "1.1.0", crashInAjax))
	wantChecks(t, s.push(0, "1.2.0", ""), allPassed)
	s.wantServed("1.2.0")
}

func TestProofLetsABrokenSiteBeMended(t *testing.T) {
	t.Parallel()
	s := newLiveShop(t, wordpressOptions{PHP: frozenOpcache}, sshtest.Options{})
	s.site.put(tree{"mu-plugins/other.php": "<?php if (!function_exists('mended')) { add_action('init', 'mended'); }"})
	down := s.push(0, "1.1.0", "")
	wantFields(t, down, map[string]string{"proof.#.outcome": `["failed_before","failed_before","failed_before","failed_before","passed"]`})
	wantText(t, down, "warnings", "failed before")
	if status, _ := s.site.visit("/"); status != http.StatusInternalServerError {
		t.Fatalf("the site answers %d", status)
	}
	wantChecks(t, s.push(0, "1.2.0", "function mended() {}"), usualPagesPassed)
	s.wantServed("1.2.0")
}

func TestProofTakesNothingBackForADeprecationOrAQuotedError(t *testing.T) {
	t.Parallel()
	const quote = "Fatal error: Uncaught Error: Call to undefined function a() in /var/www/a.php on line 3. There has been a critical error on this website."
	s := newLiveShop(t, wordpressOptions{Config: "define('WP_DEBUG', true);"}, sshtest.Options{})
	// The post is published while the deploy runs, so the first look does not know it.
	s.configure(record{"hooks": hooks("mariadb --no-defaults -S " + s.site.Socket + " -u root " + s.site.Database + ` -e "UPDATE wp_posts SET post_content = '` + quote + `'"`)})
	wantChecks(t, s.push(0, "1.1.0", `add_action('wp_footer', function () { strlen(null); });`), allPassed)
	s.site.wantPage("/", quote)
	s.site.wantPage("/", "strlen(): Passing null")

	wantTakenBack(t, s.push(1, "1.2.0", `add_action('wp_footer', function () { echo $unknown; });`), "Undefined variable $unknown", "shop.php on line 5")
}

func TestProofLeavesNothingWhenItsClientIsKilled(t *testing.T) {
	t.Parallel()
	s := newLiveShop(t, wordpressOptions{PHP: frozenOpcache}, sshtest.Options{})
	gate := s.newGate()
	s.configure(record{"hooks": hooks(gate.command())})
	s.releasePlugin("1.1.0", crashAtLoad)
	client, wait := s.start("deploy", "site", "shop", "--force")
	gate.await()
	if status, _ := s.site.visit("/"); status != http.StatusInternalServerError || len(s.scripts()) == 0 {
		t.Errorf("midway the site answers %d, and has the scripts %q", status, s.scripts())
	}
	must(t, client.Kill())
	wait()
	gate.open()
	waitFor(t, "the scripts to go", func() bool { return len(s.scripts()) == 0 })
	s.wantTidy()
	wantFields(t, s.exits(0, "history", "site").get("data.releases"), map[string]string{"0.outcome": "interrupted"})

	s.configure(record{"hooks": nil})
	wantChecks(t, s.rollback(0), usualPagesPassed)
	s.wantServed("1.0.0")
}

func TestProofCanBeTurnedOff(t *testing.T) {
	t.Parallel()
	s := newLiveShop(t, wordpressOptions{}, sshtest.Options{})
	requests := s.site.log("access.log")
	for _, off := range [][3]string{{"project", "site", "1.1.0"}, {"component", "shop", "1.2.0"}} {
		s.set(off[0], off[1], record{"prove": false})
		wantChecks(t, s.push(0, off[2], crashAtLoad), "")
		s.wantLive(tree{"shop.php": pluginFile(off[2], crashAtLoad)})
		s.set(off[0], off[1], record{"prove": true})
	}
	if since := strings.TrimPrefix(s.site.log("access.log"), requests); strings.Contains(since, "homeboy") {
		t.Errorf("the site was asked for\n%s", since)
	}
}

func TestProofStopsAFleetAtItsCanary(t *testing.T) {
	t.Parallel()
	s := newLiveShop(t, wordpressOptions{}, sshtest.Options{})
	other := filepath.Join(s.server.Home, "other")
	s.addSite("other", "web", other)
	s.releasePlugin("1.1.0", crashAtLoad)
	got := s.exits(1, "deploy", "shop", "--force", "--projects", "site,other", "--canary", "1")
	wantFields(t, got.get("data"), map[string]string{"projects.#.status": `["failed","skipped"]`})
	wantCrashNamed(t, got.get("data.projects.0.results.0"))
	if s.wantServed("1.0.0"); exists(other) {
		t.Error("the crash went on to the other site")
	}
}

func TestProofCoversTheGitStrategy(t *testing.T) {
	t.Parallel()
	s := newLiveShop(t, wordpressOptions{PHP: frozenOpcache}, sshtest.Options{})
	commit := func(version, code string) {
		writeTree(t, s.Source, tree{"shop.php": pluginFile(version, code)})
		s.shell(s.Source, "git init -q && git add -A && git commit -qm "+version+" && git tag v"+version)
	}
	commit("1.0.0", "")
	s.shell(s.Dir, "rm -r "+s.Target+" && git clone -q shop "+s.Target)
	s.configure(record{"deploy_strategy": "git"})
	commit("1.1.0", "")
	wantChecks(t, s.deploy(0), allPassed)
	s.wantServed("1.1.0")
	commit("1.2.0", crashInPage)
	wantCrashNamed(t, s.deploy(1))
	s.wantServed("1.1.0")
	s.wantNoScripts()
}

func TestProofCoversAnOverride(t *testing.T) {
	t.Parallel()
	s := newLiveShop(t, wordpressOptions{PHP: frozenOpcache}, sshtest.Options{})
	s.exits(0, "extension", "set", "wordpress", "--json", asJSON(t, record{"deploy": record{"overrides": []record{{
		"path_pattern": "/plugins/", "staging_path": filepath.Join(s.server.Home, "staging"), "install_command": "cp {{stagingArtifact}} {{targetDir}}/shop.php",
	}}}}))
	s.configure(record{"build_artifact": "dist/shop.php"})
	wantChecks(t, s.push(0, "1.1.0", ""), allPassed)
	s.wantServed("1.1.0")
	wantCrashNamed(t, s.push(1, "1.2.0", crashInPage))
	s.wantServed("1.1.0")
}

func TestAHealthCheckDoesNotPassOnCachedCode(t *testing.T) {
	t.Parallel()
	for name, site := range map[string]wordpressOptions{
		"a cache that can be cleared": {PHP: frozenOpcache},
		"one that must be waited for": {PHP: "opcache.restrict_api=/nowhere"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := &liveShop{shop: newShop(t, sshtest.Options{}), page: "/plugins/shop/"}
			site.Root, site.Layout = s.Base, plainPHPLayout
			s.site = startWordPress(t, site)
			s.configure(record{"health_check": record{"url": s.site.URL + s.page, "retries": 0}})
			s.edit(tree{"index.php": `<?php echo "shop 1.0.0;";`})
			s.wantServed("1.0.0")
			s.release("1.1.0", tree{"index.php": "<?php " + crashAtLoad})
			wantTakenBack(t, s.deploy(1), "500")
			s.wantServed("1.0.0")
			s.ship("1.2.0", tree{"index.php": `<?php echo "shop 1.2.0;";`})
			s.wantServed("1.2.0")
			s.wantNoScripts()
		})
	}
}

func TestProofRunsNoneOfTheSitesCodeAsRoot(t *testing.T) {
	if os.Geteuid() == 0 {
		t.Parallel()
	} else if !isolated(t) {
		return
	}
	s := newLiveShop(t, wordpressOptions{}, sshtest.Options{})
	s.site.put(tree{"mu-plugins/who.php": `<?php file_put_contents(WP_CONTENT_DIR . '/ran-' . PHP_SAPI . '-' . posix_getpwuid(posix_geteuid())['name'], '');`})
	wantCrashNamed(t, s.push(1, "1.1.0", crashInPage))
	if got := s.shell(s.site.Content, "echo ran-*"); got != "ran-cli-www-data ran-fpm-fcgi-www-data" {
		t.Errorf("the site's code left %s", got)
	}
}

func TestProofByWPCLICatchesAPluginThatEndsPHP(t *testing.T) {
	t.Parallel()
	// As the real one does, it loads the site, runs the code, and exits 0 if a plugin calls exit.
	dir := plainTempDir(t)
	writeProgram(t, filepath.Join(dir, "wp"), `for code; do :; done; case " $* " in *" eval "*) exec php -r 'require "wp-load.php"; eval($argv[1]);' -- "$code"; esac`)
	login := sshtest.Options{Shell: writeProgram(t, filepath.Join(dir, "login"), "PATH="+dir+`:$PATH exec sh "$@"`)}
	s := newLiveShop(t, wordpressOptions{PHP: frozenOpcache}, login)
	wantChecks(t, s.push(0, "1.1.0", ""), allPassed)
	wantTakenBack(t, s.push(1, "1.2.0", crashAtLoad), "no_such_function()", "/plugins/shop/shop.php:5")
	wantFields(t, s.push(1, "1.3.0", "exit;"), map[string]string{"proof.0.check": "load", "proof.0.outcome": "failed"})
	s.wantServed("1.1.0")
}
