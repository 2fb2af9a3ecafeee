//go:build unix

package e2e_test

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
)

// wordpressOptions says how a site differs from a plain one, which has the theme
// "plain", no plugins, and PHP's usual opcache.
type wordpressOptions struct {
	// Root is its folder, which any user must be able to reach. The default is a new one.
	Root string
	// Layout is one of the constants below.
	Layout string
	// Prefix is that of its tables, and wp_ by default.
	Prefix string
	// PHP holds lines for the web server's php.ini, Config for wp-config.php, and Nginx for the server block.
	PHP, Config, Nginx string
	// Password has nginx ask for sitePassword.
	Password bool
}

// Values for wordpressOptions.
const (
	// networkLayout has a sub-site at /sub/, whose id is 2.
	networkLayout = "network"
	bedrockLayout = "bedrock"
	// plainPHPLayout serves an empty folder, without WordPress.
	plainPHPLayout = "none"

	frozenOpcache = "opcache.validate_timestamps=0\n"

	anyPageCache = "fastcgi_cache pages; fastcgi_cache_valid 200 1h; fastcgi_ignore_headers Cache-Control Expires Set-Cookie;"
	// usualPageCache lets those through who have a query or are logged in.
	usualPageCache = anyPageCache + `fastcgi_cache_key $request_uri; set $own $args; if ($http_cookie ~ wordpress_logged_in) { set $own 1; }
		fastcgi_cache_bypass $own; fastcgi_no_cache $own;`
	// stubbornPageCache ignores queries and cookies.
	stubbornPageCache = anyPageCache + `if ($request_uri ~ "^([^?]*)") { set $page $1; } fastcgi_cache_key $page;`
	// onlyWordPressPHP is a host that runs no PHP file but WordPress's own.
	onlyWordPressPHP = `location ~ "^/(?!index\.php$|wp-[a-z-]+\.php$|wp-admin/).*\.php$" { return 403; }`

	sitePassword = "guest:open-sesame"
)

// wordpressSite is a real site on loopback, which ends with its test. Under root
// it belongs to www-data. The files in wp-admin and wp-includes are shared with
// other sites, and must not be changed.
type wordpressSite struct {
	t *testing.T
	// Root is the base path, and Content the folder of plugins and themes.
	Root, Content string
	// URL has no closing slash, and Domain is its host and port.
	URL, Domain string
	// Database also names its user, and Socket leads to MariaDB.
	Database, Socket string

	core, dir string
	password  bool
}

// rigProcess is scripts/wordpress-rig.sh, which runs until its input is closed.
type rigProcess struct {
	cmd   *exec.Cmd
	input io.Closer
	dir   string
}

// sharedWordPress ends with the test binary, however that ends.
var sharedWordPress = sync.OnceValues(func() (*rigProcess, error) { //nolint:gochecknoglobals // It takes seconds to start, so tests share it.
	return startRigProcess([]string{"shared"}, nil)
})

func startRigProcess(args, env []string, files ...*os.File) (*rigProcess, error) {
	dir, err := os.MkdirTemp("", "wordpress")
	if err != nil {
		return nil, err
	}
	var complaints strings.Builder
	cmd := exec.Command(filepath.Join(repositoryRoot, "scripts", "wordpress-rig.sh"), append(args, dir)...)
	cmd.Env, cmd.ExtraFiles, cmd.Stderr = append([]string{"PATH=" + os.Getenv("PATH")}, env...), files, &complaints
	input, inputErr := cmd.StdinPipe()
	output, outputErr := cmd.StdoutPipe()
	if err := errors.Join(inputErr, outputErr, cmd.Start()); err != nil {
		return nil, err
	}
	if line, _ := bufio.NewReader(output).ReadString('\n'); line != "ready\n" {
		err := errors.Join(input.Close(), cmd.Wait())
		return nil, fmt.Errorf("the WordPress rig did not start (scripts/install-tools.sh installs what it needs): %w\n%s%s", err, line, &complaints)
	}
	return &rigProcess{cmd, input, dir}, nil
}

func startWordPress(t *testing.T, options wordpressOptions) *wordpressSite {
	t.Helper()
	shared, err := sharedWordPress()
	must(t, err)
	// nginx takes over the listener, so there is no port to race for.
	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	must(t, err)
	socket, err := listener.File()
	must(t, err)
	defer func() { must(t, errors.Join(socket.Close(), listener.Close())) }()

	scratch := plainTempDir(t)
	w := &wordpressSite{
		t: t, Root: cmp.Or(options.Root, filepath.Join(scratch, "site")), Domain: listener.Addr().String(),
		Database: filepath.Base(scratch), Socket: filepath.Join(shared.dir, "db.sock"), password: options.Password,
	}
	w.URL, w.core, w.Content = "http://"+w.Domain, w.Root, filepath.Join(w.Root, "wp-content")
	if options.Layout == bedrockLayout {
		w.core, w.Content = filepath.Join(w.Root, "web", "wp"), filepath.Join(w.Root, "web", "app")
	}
	if options.Password {
		writeTree(t, scratch, tree{"passwords": strings.Replace(sitePassword, ":", ":{PLAIN}", 1)})
		options.Nginx += "auth_basic Private; auth_basic_user_file " + scratch + "/passwords;"
	}
	process, err := startRigProcess([]string{"site", shared.dir}, []string{
		"ROOT=" + w.Root, "URL=" + w.URL, "LISTEN=" + w.Domain, "NGINX=3;", "NAME=" + w.Database, "PREFIX=" + cmp.Or(options.Prefix, "wp_"),
		"LAYOUT=" + options.Layout, "PHP_SETTINGS=" + options.PHP, "WP_CONFIG=" + options.Config, "NGINX_SERVER=" + options.Nginx,
	}, socket)
	must(t, err)
	w.dir = process.dir
	t.Cleanup(func() {
		if log := w.log("nginx.log"); t.Failed() {
			t.Logf("the end of nginx's log:\n%s", log[max(0, len(log)-2000):])
		}
		must(t, errors.Join(process.input.Close(), process.cmd.Wait()))
	})
	return w
}

// log returns access.log, or nginx.log, which has PHP's errors.
func (w *wordpressSite) log(name string) string {
	text, _ := os.ReadFile(filepath.Join(w.dir, name)) // There may be none yet.
	return string(text)
}

func (w *wordpressSite) run(program string, args ...string) string {
	w.t.Helper()
	output, err := exec.CommandContext(w.t.Context(), program, args...).CombinedOutput()
	if err != nil {
		w.t.Fatalf("%s %q: %v\n%s", program, args, err, output)
	}
	return strings.TrimSpace(string(output))
}

// php runs code in the loaded site, and returns what it prints.
func (w *wordpressSite) php(code string) string {
	w.t.Helper()
	return w.run("php", "-r", `$_SERVER["HTTP_HOST"] = $argv[2]; require "$argv[1]/wp-load.php"; `+code, w.core, w.Domain)
}

// sql returns rows as lines, with tabs between their values.
func (w *wordpressSite) sql(query string) string {
	w.t.Helper()
	return w.run("mariadb", "--no-defaults", "--socket="+w.Socket, "--user=root", "--default-character-set=utf8mb4", "-N", "-e", query, w.Database)
}

// put writes files into the content folder, as the site's owner.
func (w *wordpressSite) put(files tree) {
	w.t.Helper()
	writeTree(w.t, w.Content, files)
	if os.Geteuid() == 0 {
		w.run("chown", "-R", "www-data:", w.Content)
	}
}

// activate turns on one plugin, such as hours/hours.php, and no other. The prefix is that of a site's or sub-site's tables.
func (w *wordpressSite) activate(prefix, plugin string) {
	w.t.Helper()
	w.sql(fmt.Sprintf(`UPDATE %soptions SET option_value = 'a:1:{i:0;s:%d:"%s";}' WHERE option_name = 'active_plugins'`, prefix, len(plugin), plugin))
}

// visit fetches a page as a visitor who knows the password. Goroutines may call it. The status is 0 if there is no answer.
func (w *wordpressSite) visit(path string) (status int, page string) {
	address := w.URL
	if w.password {
		address = "http://" + sitePassword + "@" + w.Domain
	}
	response, err := http.Get(address + path)
	if err != nil {
		return 0, err.Error()
	}
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	if err != nil {
		return 0, err.Error()
	}
	return response.StatusCode, string(body)
}

// wantPage checks that a visitor gets a page that holds the text.
func (w *wordpressSite) wantPage(path, text string) {
	w.t.Helper()
	if status, page := w.visit(path); status != http.StatusOK || !strings.Contains(page, text) {
		w.t.Fatalf("%s answers %d, want 200 and %q:\n%s", path, status, text, page[max(0, len(page)-600):])
	}
}

func TestTheWordPressRigServesEachKindOfSite(t *testing.T) {
	t.Parallel()
	for name, kind := range map[string]struct {
		options      wordpressOptions
		prefix, path string
		// stale is true if an edit must not reach visitors.
		stale bool
	}{
		"network":    {wordpressOptions{Layout: networkLayout, Prefix: "net_", Nginx: usualPageCache}, "net_2_", "/sub/", true},
		"bedrock":    {wordpressOptions{Layout: bedrockLayout, PHP: frozenOpcache, Password: true}, "wp_", "/", true},
		"page cache": {wordpressOptions{PHP: "opcache.enable=0", Nginx: stubbornPageCache}, "wp_", "/?fresh", true},
		"no cache":   {wordpressOptions{PHP: "opcache.enable=0", Nginx: onlyWordPressPHP}, "wp_", "/", false},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			w := startWordPress(t, kind.options)
			w.put(tree{"plugins/a/a.php": `<?php echo "first";`})
			w.activate(kind.prefix, "a/a.php")
			w.wantPage(kind.path, "first<html>")
			w.put(tree{"plugins/a/a.php": `<?php echo "second";`})
			w.wantPage(kind.path, map[bool]string{true: "first", false: "second"}[kind.stale])
			if home := w.php(`echo home_url();`); !strings.HasSuffix(home, w.URL) {
				t.Errorf("its address is %s", home)
			}
		})
	}
}
