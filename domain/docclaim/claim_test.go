package docclaim

import (
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"testing"

	"homeboy/ports"
)

func TestClaims(t *testing.T) {
	for text, want := range map[string]string{
		"`src/a.js`, `src/a.js` and `src/`":                          "1 file src/a.js real; 1 folder src/ real",
		"`a/b` `a/` `a.php` src/a.js `HTTP/1.1` `net/http.Client`":   "",
		"`https://x.org/a.js` `example.com/a.js` `~/a/b.c` `a/*.go`": "",
		"`application/vnd.ms.excel` `application/config.php`":        "1 file application/config.php real",
		"E.g. `app/é.rs`\r\n`your-app/`":                             "1 file app/é.rs unclear; 2 folder your-app/ unclear",
		"`\\Shop\\Cart::add()`, Shop\\\\MyTax.":                      `1 class Shop\Cart real; 1 class Shop\\MyTax example`,
		`C:\Users\Ann %APPDATA%\Homeboy Logs\Today.txt One\ntwo`:     "",
		"````md\n```\n`a/in.js`\n```\n````\n`a/out.js`":              "6 file a/out.js real",
		"- ~~~\n  `a/in.js`\n  ~~~\n```x``` then `a/out.js`":         "4 file a/out.js real",
	} {
		var got []string
		for _, claim := range parse(text).Claims {
			got = append(got, fmt.Sprint(claim.Line, " ", claim.Kind, " ", claim.Text, " ", claim.Confidence))
		}
		if strings.Join(got, "; ") != want {
			t.Errorf("%q gives %q, want %q", text, got, want)
		}
	}
}

func TestNamed(t *testing.T) {
	page := parse("`shop/lib/` `src/a.js`\n```php\ncart_total($taxes);\n```\n```sh\norder\n```\n")
	got := Checker{ID: "shop"}.Named(page, []string{"lib/x/y.js", "library/z.js", "src/a.js", "src/cart.php", "src/order.php", "src/taxe.php"})
	if want := []string{"lib/x/y.js", "src/a.js", "src/cart.php"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

type onlyGitHub struct{ ports.FileReader }

func (onlyGitHub) Stat(file string) (info fs.FileInfo, err error) {
	if file != ".github" {
		err = fs.ErrNotExist
	}
	return info, err
}

func TestForeignPaths(t *testing.T) {
	for text, want := range map[string]bool{
		".vscode/settings.json": true, "./.lint.yaml": true, "tools/call.params.name": true,
		".github/ci.yml": false, "gone/cart.test.js": false, "../gone.md": false,
	} {
		if got := (Checker{Files: onlyGitHub{}}).isForeign(Claim{Kind: File, Text: text}); got != want {
			t.Errorf("%s: got %v, want %v", text, got, want)
		}
	}
}
