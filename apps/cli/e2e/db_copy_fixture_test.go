//go:build linux

package e2e_test

import (
	"net/http"
	"net/url"
	"path/filepath"
	"strings"
	"testing"

	"homeboy/adapters/ssh/sshtest"
)

// newDatabaseShop has a real site as the project "site", reached over SSH.
func newDatabaseShop(t *testing.T, options wordpressOptions, login sshtest.Options) (*shop, *wordpressSite) {
	t.Helper()
	s := newShop(t, login)
	options.Root = s.Base
	return s, startWordPress(t, options)
}

// addWordPress starts another site as a project, on a server or else on this machine.
func (s *shop) addWordPress(id, server string, options wordpressOptions) *wordpressSite {
	s.t.Helper()
	w := startWordPress(s.t, options)
	fields := record{"base_path": w.Root}
	if server != "" {
		fields["server_id"] = server
	}
	s.create("project", id, fields)
	return w
}

func (s *shop) backups(id string) []string {
	files, _ := filepath.Glob(filepath.Join(s.Home, ".local/share/homeboy/backups", id, "*")) // The pattern is valid.
	return files
}

// everything is the whole database as text, with its triggers, views and foreign keys.
func (w *wordpressSite) everything() string {
	w.t.Helper()
	return w.run("mariadb-dump", "--no-defaults", "--socket="+w.Socket, "--user=root", "--compact", "--skip-lock-tables", w.Database)
}

func (w *wordpressSite) wantEverything(want string) {
	w.t.Helper()
	got := strings.Split(w.everything(), "\n")
	for at, line := range strings.Split(want+"\n", "\n") {
		if at < len(got) && got[at] != line || at >= len(got) && line != "" {
			w.t.Fatalf("the database differs at line %d: got %.300q, want %.300q", at+1, got[min(at, len(got)-1)], line)
		}
	}
}

// wantLogin signs in as the administrator, and opens a page that needs that role.
func (w *wordpressSite) wantLogin(admin string) {
	w.t.Helper()
	client := http.Client{CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }}
	answer, err := client.PostForm(w.URL+strings.TrimSuffix(admin, "wp-admin/")+"wp-login.php", url.Values{"log": {"admin"}, "pwd": {"secret"}})
	must(w.t, err)
	must(w.t, answer.Body.Close())
	request, err := http.NewRequest(http.MethodGet, w.URL+admin+"options-general.php", nil)
	must(w.t, err)
	for _, cookie := range answer.Cookies() {
		request.AddCookie(cookie)
	}
	page, err := client.Do(request)
	must(w.t, err)
	must(w.t, page.Body.Close())
	if page.StatusCode != http.StatusOK {
		w.t.Fatalf("the login answers %d, and then %s answers %d", answer.StatusCode, request.URL, page.StatusCode)
	}
}

// shopTables has all that is tied to a table's name, and a name of the greatest length.
const shopTables = `
CREATE TABLE wp_orders (id INT PRIMARY KEY, note TEXT, photo BLOB) CHARSET utf8mb4;
CREATE TABLE wp_order_lines (id INT PRIMARY KEY, order_id INT, CONSTRAINT line_order FOREIGN KEY (order_id) REFERENCES wp_orders (id) ON DELETE CASCADE);
CREATE TABLE wp_a_name_that_is_just_as_long_as_the_server_will_allow_it_to_be (id INT) ENGINE=MyISAM;
INSERT INTO wp_orders VALUES (1, 'Crème 🥐', X'00FF27'); INSERT INTO wp_order_lines VALUES (1, 1);`

// asSiteUser runs statements as the site's own user, who is then the definer of what they make.
func (w *wordpressSite) asSiteUser(statements string) {
	w.t.Helper()
	w.run("mariadb", "--no-defaults", "--socket="+w.Socket, "--user="+w.Database, "--password=pa$$ word", "--default-character-set=utf8mb4", "-e", statements, w.Database)
}

const shopLogic = `
SET sql_mode = 'STRICT_TRANS_TABLES';
CREATE TRIGGER ` + "`wp_count_line`" + ` AFTER INSERT ON wp_order_lines FOR EACH ROW UPDATE wp_orders SET note = 'counted' WHERE id = NEW.order_id;
CREATE VIEW wp_order_notes AS SELECT note FROM wp_orders;`
