//go:build linux

package e2e_test

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"io"
	"log"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/tidwall/gjson"

	"homeboy/adapters/ssh/sshtest"
)

// hostileText would run in a page, and clear a terminal.
const hostileText = "<img src=x onerror=alert(1)>\x1b[2J"

func wantPlainScreen(t *testing.T, screen string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(screen, part) || strings.Contains(screen, "\x1b[2J") {
			t.Errorf("the screen lacks %q, or obeys a site:\n%q", part, screen)
		}
	}
}

// addLostSite has a server whose host key is not known.
func (s *shop) addLostSite() {
	lost := sshtest.Start(s.t, sshtest.Options{})
	s.create("server", "shut", record{"host": lost.Host, "port": lost.Port, "user": lost.User})
	s.addSite("lost", "shut", "/srv/site")
}

func TestAFleetOfRealSites(t *testing.T) {
	t.Parallel()
	s := newLiveShop(t, wordpressOptions{PHP: "opcache.enable=0"}, loginWith(t, "wp", `case "$*" in *eval* | *flush*) exit 1 ;; esac; echo "$(id -un) $* $(cat)"`))
	network := startWordPress(t, wordpressOptions{Layout: networkLayout, Prefix: "net_"})
	bedrock := startWordPress(t, wordpressOptions{Layout: bedrockLayout, Config: `if (getenv('HOMEBOY_BASE_PATH') && posix_geteuid() === 0) { exit('loaded as root'); }`})
	s.create("project", "network", record{"server_id": "web", "base_path": network.Root, "domain": network.Domain})
	s.create("project", "bedrock", record{
		"server_id": "web", "base_path": bedrock.Root, "domain": bedrock.Domain, "component_ids": []string{"shop"},
		"path_map": record{"wp-content": "web/app"},
	})
	s.addLostSite()
	chat := newChat(t)
	s.Env = append(s.Env, "HOMEBOY_SECRET_TEAM="+chat.URL+"/team")
	s.push(0, "1.1.0", "")
	s.create("fleet", "good", record{"project_ids": []string{"site", "network", "bedrock"}})
	s.create("fleet", "all", record{"project_ids": []string{"site", "network", "bedrock", "lost"}, "notify": []record{{"secret": "team", "on": []string{"failure"}}}})

	wantFields(t, s.exits(0, "fleet", "health", "good").get("data"), map[string]string{
		"projects.#.healthy": "[true,true,true]", "projects.1.checks.#.check": `["load","home","login","ajax","post","page","site-2","certificate"]`,
	})
	chat.want(t, "/team")

	network.put(tree{
		"plugins/everywhere/main.php": "<?php // Plugin Name: Everywhere", "plugins/shop/shop.php": pluginFile("1.0.0", crashInPage),
		"themes/child/style.css": "/*\nTheme Name: Child\nTemplate: plain\nVersion: 2.0\n*/", "themes/spare/style.css": "/* Theme Name: Spare */",
	})
	network.activate("net_2_", "shop/shop.php")
	network.sql(`UPDATE net_sitemeta SET meta_value = 'a:1:{s:19:"everywhere/main.php";i:1;}' WHERE meta_key = 'active_sitewide_plugins';
		UPDATE net_options SET option_value = 'child' WHERE option_name = 'stylesheet'`)
	bedrock.put(tree{
		"mu-plugins/crash.php": "<?php\n// Plugin Name: " + hostileText + "\n// Version: " + hostileText + "\nthrow new Error('" + hostileText + "');",
		"object-cache.php":     "<?php // Plugin Name: Cache", "plugins/latin.php": "<?php // Plugin Name: Caf\xe9",
	})
	s.site.put(tree{"plugins/shop/hotfix.php": "<?php"})
	before := readTree(t, bedrock.Content)

	s.checkInventory()
	s.checkTools(network.Domain)
	connections := s.server.Connections()
	wantFields(t, s.exits(1, "fleet", "health", "all").get("data.projects"), map[string]string{"#.healthy": "[true,false,false,false]", `1.checks.#(outcome=="failed")#.check`: `["site-2"]`})
	s.wantConnections(connections + 1)
	chat.want(t, "/team", `["fleet.health","failure",["site","network","bedrock","lost"]]`)
	wantPlainScreen(t, s.atTerminal("fleet", "health", "all"), "of 4 done", "not checked", "<img src=x", "crash.php on line 4", "shop.php on line 5")

	wantFields(t, s.exits(1, "drift", "--fleet", "all", "shop").get("data.projects"), map[string]string{
		"0.drift.#.path": `["hotfix.php"]`, "1.skipped": "has no components", "2.drift": "[]", "3.drift": "", "#(error)#.project_id": `["lost"]`,
	})
	s.checkReport()
	if !reflect.DeepEqual(before, readTree(t, bedrock.Content)) {
		t.Error("the site was changed")
	}

	s.checkWorseDays()
}

// checkWorseDays has a certificate expire, a database go, and a network asked by a name that it does not know.
func (s *liveShop) checkWorseDays() {
	address, _ := serveTLS(s.t, -3)
	s.site.sql("UPDATE wp_options SET option_value = '" + address + "' WHERE option_name = 'home'")
	s.create("fleet", "one", record{"project_ids": []string{"site"}})
	wantFields(s.t, s.exits(1, "fleet", "health", "one").get("data.projects.0.checks"), map[string]string{
		`#(check=="certificate")#.[outcome,days_left]`: `[["failed",-3]]`, `#(check=="web").warning`: "true",
	})

	s.site.sql("DROP DATABASE " + s.site.Database)
	s.set("project", "network", record{"domain": "localhost"})
	projects := s.exits(1, "fleet", "inventory", "good", "--item", "shop").get("data.projects")
	wantText(s.t, projects, "0.error", "could not tell what is active")
	wantFields(s.t, projects, map[string]string{"#.items.#.[version,active]": `[[["1.1.0",null]],[["1.0.0",true]],[]]`, "1.error": ""})
}

func (s *liveShop) checkInventory() {
	connections := s.server.Connections()
	projects := s.exits(1, "fleet", "inventory", "all").get("data.projects")
	s.wantConnections(connections + 1)
	wantFields(s.t, projects, map[string]string{
		"#(error)#.project_id": `["lost"]`, "0.items.#.kind": `["core","php","plugin","theme"]`,
		`1.items.#(kind=="plugin")#.[name,active,network,newest]`: `[["everywhere",true,true],["shop",true,"1.1.0"]]`,
		`1.items.#(kind=="theme")#.[name,active,parent]`:          `[["child",true,"plain"],["plain",true],["spare",false]]`,
		`2.items.#(kind=="plugin")#.[name,active,type]`:           `[["latin",false],["crash",true,"must-use"],["object-cache.php",true,"drop-in"]]`,
	})
	wantFields(s.t, s.exits(0, "fleet", "inventory", "good", "--item", "Shop").get("data.projects"), map[string]string{"#.items.#.version": `[["1.1.0"],["1.0.0"],[]]`})
	wantPlainScreen(s.t, s.atTerminal("fleet", "inventory", "all"), "lags", "must-use", "<img src=x", "lost")
}

func (s *liveShop) checkTools(network string) {
	cmd := s.command("wp", "--fleet", "all", "--all-sites", "cache", "type")
	cmd.Stdin = strings.NewReader("piped")
	output, _ := cmd.Output() // One site is lost.
	runs := gjson.GetBytes(output, "data.projects")
	wantFields(s.t, runs, map[string]string{"#.project_id": `["site","network","network","bedrock","lost"]`, "#.exit_code": "[0,0,0,0]", "4.status": "failed"})
	wantText(s.t, runs, "2.stdout", "--url="+network+"/sub cache type")
	wantText(s.t, runs, "3.stdout", "piped")
	if os.Geteuid() == 0 {
		wantText(s.t, runs, "0.stdout", "www-data ")
	}
	wantFields(s.t, s.exits(0, "wp", "--fleet", "good", "cache", "type").get("data"), map[string]string{"summary.succeeded": "3"})
	wantPlainScreen(s.t, s.exits(0, "--format", "text", "wp", "--all-sites", "network", "echo", hostileText).Stdout, "network "+network+"/sub  ok", "<img src=x")
}

func (s *liveShop) checkReport() {
	s.exits(1, "fleet", "report", "all", "--html", "no/such/folder.html")
	wantFields(s.t, s.exits(0, "fleet", "report", "all", "--html", "fleet.html").get("data.projects"), map[string]string{
		"#.project_id": `["network","bedrock","lost","site"]`, "3.trouble": `["shop: edited on the server: hotfix.php (added)"]`, "2.trouble.#": "1",
	})
	page, err := os.ReadFile(filepath.Join(s.Dir, "fleet.html"))
	must(s.t, err)
	if text := string(page); strings.Contains(text, "<img") || !strings.Contains(text, "&lt;img src=x") || !strings.Contains(text, "shop by ") {
		s.t.Errorf("the page obeys a site, or lacks the last deploy:\n%s", text)
	}
}

// serveTLS returns the address of a server whose certificate has so many days left, and that certificate.
func serveTLS(t *testing.T, days int) (address, certificate string) {
	t.Helper()
	public, private, err := ed25519.GenerateKey(nil)
	must(t, err)
	end := time.Now().Add(time.Duration(days)*24*time.Hour + time.Hour)
	fields := &x509.Certificate{NotBefore: end.AddDate(0, 0, -90), NotAfter: end, IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}}
	signed, err := x509.CreateCertificate(rand.Reader, fields, fields, public, private)
	must(t, err)
	server := httptest.NewUnstartedServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {}))
	server.TLS, server.Config.ErrorLog = &tls.Config{Certificates: []tls.Certificate{{Certificate: [][]byte{signed}, PrivateKey: private}}}, log.New(io.Discard, "", 0)
	server.StartTLS()
	t.Cleanup(server.Close)
	return server.URL, string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: signed}))
}

func TestFleetHealthWithoutWordPress(t *testing.T) {
	t.Parallel()
	s := newLocalShop(t)
	var trusted string
	for id, days := range map[string]int{"long": 60, "soon": 10, "late": 2, "expired": -3} {
		address, certificate := serveTLS(t, days)
		trusted += certificate
		s.create("project", id, record{"base_path": s.Base, "domain": address, "health_check": record{"command": "true"}})
	}
	writeTree(t, s.Dir, tree{"trusted.pem": trusted})
	s.Env = append(s.Env, "SSL_CERT_FILE="+filepath.Join(s.Dir, "trusted.pem"))
	s.create("project", "unknown", record{"base_path": s.Base})
	s.create("project", "sick", record{"base_path": s.Base, "health_check": record{"command": "false", "retries": 0}})
	s.create("fleet", "all", record{"project_ids": []string{"long", "soon", "late", "expired", "unknown", "sick"}})
	projects := s.exits(1, "fleet", "health", "all").get("data.projects")
	wantFields(t, projects, map[string]string{
		"#.healthy": "[true,true,false,false,false,false]", `#.checks.#(check=="certificate").days_left`: "[60,10,2,-3]", "1.checks.2.warning": "true",
	})
	wantText(t, projects, "4.error", "nothing could be checked: there is no WordPress")
	wantText(t, s.exits(1, "fleet", "inventory", "all").get("data.projects"), "4.error", "nothing could be listed")

	s.create("fleet", "empty", record{})
	for _, args := range [][]string{
		{"fleet", "health", "empty"}, {"fleet", "report", "all"}, {"drift"}, {"drift", "--fleet", "all", "typo"}, {"drift", "--fleet", "all", "--pull"},
	} {
		s.exits(2, args...)
	}
}
