//go:build unix

package e2e_test

import (
	"crypto/rand"
	"fmt"
	"io"
	"maps"
	"net/http"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"homeboy/adapters/ssh/sshtest"
)

// noise is content that does not compress.
func noise(size int) string {
	content := make([]byte, size)
	_, _ = rand.Read(content)
	return "x" + string(content)
}

// servePHP starts PHP's own server on a folder, and returns its address.
func servePHP(t *testing.T, root string) string {
	t.Helper()
	php := exec.CommandContext(t.Context(), "php", "-n", "-d", "display_errors=0", "-S", "127.0.0.1:0", "-t", root)
	log, err := php.StderrPipe()
	must(t, err)
	must(t, php.Start())
	t.Cleanup(func() { _ = php.Wait() }) // The test's context has killed it.
	greeting := make([]byte, 1024)
	count, err := log.Read(greeting)
	must(t, err)
	return regexp.MustCompile(`127\.0\.0\.1:\d+`).FindString(string(greeting[:count]))
}

func TestAPHPSiteThatAnswers500IsBackWhenTheCommandReturns(t *testing.T) {
	t.Parallel()
	s := newShop(t, sshtest.Options{})
	address := servePHP(t, s.Base)
	s.set("project", "site", record{"domain": address, "health_check": record{"url": "http://{{domain}}/plugins/shop/", "retries": 0}})
	good, _ := s.ship("1.0.0", tree{"index.php": "<?php require 'lib.php'; echo hours();", "lib.php": "<?php function hours() { return 9 + 8; }"})

	s.release("1.1.0", tree{"index.php": good["index.php"], "lib.php": "<?php function opening_hours() { return 18; }"})
	failed := s.deploy(1)
	request, err := http.NewRequestWithContext(t.Context(), http.MethodGet, "http://"+address+"/plugins/shop/", nil)
	must(t, err)
	response, err := http.DefaultClient.Do(request)
	must(t, err)
	defer response.Body.Close()
	if page, _ := io.ReadAll(response.Body); response.StatusCode != http.StatusOK || string(page) != "17" {
		t.Errorf("the site answers %d: %s", response.StatusCode, page)
	}
	wantFields(t, failed, map[string]string{"error_code": "deploy.health_check_failed", "rolled_back": "true", "remote_version": "1.0.0"})
	wantText(t, failed, "error", "answered 500")
	s.wantLive(good)
}

// addSiteAt adds a project with a server of its own, which is a port of this machine.
func (s *shop) addSiteAt(id string, port int) {
	s.create("server", id+"-host", record{"host": s.server.Host, "port": port, "user": s.server.User})
	s.addSite(id, id+"-host", filepath.Join(s.server.Home, id))
}

func (s *shop) wantLiveAt(want tree, sites ...string) {
	s.t.Helper()
	for _, id := range sites {
		if got := readTree(s.t, filepath.Join(s.server.Home, id, "plugins", "shop")); !maps.Equal(got, want) {
			s.t.Errorf("%s holds %q, want %q", id, got, want)
		}
	}
}

func TestServersBehindAJumpHostShareOneConnectionToIt(t *testing.T) {
	t.Parallel()
	s := newShop(t, sshtest.Options{})
	jump, sites := s.server.NewRelay(), []string{"a", "b", "c"}
	sshtest.Append(t, s.server.Config, fmt.Sprintf("Host bastion\n HostName %[1]s\n Port %[2]d\n User %[3]s\nHost %[1]s\n ProxyJump bastion\n",
		jump.Host, jump.Port, s.server.User))
	relays := map[string]*sshtest.Relay{"the jump host": jump}
	for _, id := range sites {
		relays[id] = s.server.NewRelay()
		s.addSiteAt(id, relays[id].Port)
	}
	want := s.release("1.0.0", tree{"a.php": "a"})
	s.exits(0, "deploy", "shop", "--force", "--projects", strings.Join(sites, ","))
	s.wantLiveAt(want, sites...)
	for name, relay := range relays {
		if got := relay.Connections(); got != 1 {
			t.Errorf("%d connections to %s", got, name)
		}
	}
}

func TestProjectsShareAServerThatAllowsOneSession(t *testing.T) {
	t.Parallel()
	s := newShop(t, sshtest.Options{Config: []string{"MaxSessions 1"}})
	s.configure(record{"hooks": hooks("true"), "health_check": record{"command": "test -e {{install_dir}}/shop.php"}})
	sites := []string{"a", "b", "c"}
	for _, id := range sites {
		s.addSite(id, "web", "~/"+id)
	}
	all := []string{"shop", "--projects", strings.Join(sites, ",")}
	first := s.release("1.0.0", nil)
	s.exits(0, append([]string{"deploy", "--force"}, all...)...)
	second := s.release("1.1.0", nil)
	s.exits(0, append([]string{"deploy", "--force", "--outdated"}, all...)...)
	s.wantLiveAt(second, sites...)
	s.exits(0, append([]string{"rollback"}, all...)...)
	s.wantLiveAt(first, sites...)
	if got := s.server.Connections(); got != 3 {
		t.Errorf("three commands made %d connections", got)
	}
}

// deadPort is held for the test, and refuses every connection.
func deadPort(t *testing.T) int {
	t.Helper()
	socket, err := syscall.Socket(syscall.AF_INET, syscall.SOCK_STREAM, 0)
	must(t, err)
	t.Cleanup(func() { _ = syscall.Close(socket) })
	must(t, syscall.Bind(socket, &syscall.SockaddrInet4{Addr: [4]byte{127, 0, 0, 1}}))
	bound, err := syscall.Getsockname(socket)
	must(t, err)
	return bound.(*syscall.SockaddrInet4).Port
}

func TestADeadOrUnknownProjectStopsNoOther(t *testing.T) {
	t.Parallel()
	s := newShop(t, sshtest.Options{})
	s.addSiteAt("dead", deadPort(t))
	s.addSiteAt("a", s.server.Port)
	s.addSiteAt("b", s.server.NewRelay().Port)

	want := s.release("1.0.0", nil)
	wantFields(t, s.exits(1, "deploy", "shop", "--force", "--projects", "a,dead,b").get("data"), map[string]string{
		"projects.#.status": `["deployed","failed","deployed"]`, "projects.1.error_code": "ssh.connect_failed",
	})
	s.wantLiveAt(want, "a", "b")

	want = s.release("1.1.0", nil)
	got := s.exits(0, "deploy", "shop", "--force", "--projects", "a,unknown,b").get("data")
	wantFields(t, got, map[string]string{"projects.#.status": `["deployed","skipped","deployed"]`})
	wantText(t, got, "projects.1.error", "unknown")
	s.wantLiveAt(want, "a", "b")
}

// crampedLogin is a login shell for which the site has room for 1 MiB: it is copied to
// a small filesystem and back. Where none may be mounted, a limit on file size stands in.
func crampedLogin(t *testing.T, dir string) string {
	t.Helper()
	const private = "unshare --map-root-user --mount"
	if exec.CommandContext(t.Context(), "sh", "-c", private+" mount -t tmpfs tmpfs "+dir).Run() != nil {
		return `trap '' XFSZ; ulimit -f 1024; exec sh "$@"`
	}
	inside := writeProgram(t, filepath.Join(dir, "inside"), `mkdir -p disk && mount --bind www disk &&
		mount -t tmpfs -o size=1m tmpfs www && cp -a disk/. www || exit
		sh "$@"; status=$?
		rm -rf disk/plugins && cp -a www/. disk && exit "$status"`)
	return "exec " + private + " " + inside + ` "$@"`
}

func TestAFullDiskLeavesTheOldTreeLive(t *testing.T) {
	t.Parallel()
	for name, options := range map[string]sshtest.Options{"plain": {}, "unprivileged": {Unprivileged: true}} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			dir := plainTempDir(t)
			options.Shell = writeProgram(t, filepath.Join(dir, "login"), `exec sh "$@"`)
			s := newShop(t, options)
			large := tree{"large.bin": noise(600 << 10)}
			want, _ := s.ship("1.0.0", large)
			s.wantTidy()
			writeProgram(t, options.Shell, crampedLogin(t, dir))
			// The first fills it with the upload, the second with copies of unchanged files.
			for _, files := range []tree{{"huge.bin": noise(3 << 20)}, large} {
				s.release("1.1.0", files)
				failed := s.deploy(1)
				wantFields(t, failed, map[string]string{"error_code": "deploy.upload_failed"})
				if said := failed.Get("error").Str; !regexp.MustCompile("No space left on device|File too large").MatchString(said) || strings.Contains(said, "warning") {
					t.Errorf("the cause is not plain in: %s", said)
				}
				s.wantTidy()
				s.wantLive(want)
			}
			writeProgram(t, options.Shell, `exec sh "$@"`)
			s.ship("1.1.0", nil)
		})
	}
}
