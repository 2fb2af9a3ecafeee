package artifact

import (
	"archive/tar"
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"homeboy/domain/component"
	"homeboy/domain/version"
)

func shopOptions(t *testing.T, versionFile string) Options {
	t.Helper()
	var of component.Component
	if versionFile != "" {
		of.VersionTargets = []component.VersionTarget{{File: versionFile, Pattern: `Version: (\S+)`}}
	}
	target, err := version.NewReader(nil, nil, nil).Primary(of)
	if err != nil {
		t.Fatal(err)
	}
	return Options{TargetName: "shop", Version: target}
}

// tarOfNames gives every file a version, except index.php.
func tarOfNames(names string) []byte {
	var members []member
	for name := range strings.FieldsSeq(names) {
		if strings.HasSuffix(name, "index.php") {
			members = append(members, member{name, "silence"})
		} else {
			members = append(members, member{name, "Version: 1.0.0"})
		}
	}
	return tarOf(members...)
}

func filesOf(opened *Artifact) string {
	return pathsOf(slices.DeleteFunc(slices.Clone(opened.Entries), func(entry Entry) bool { return entry.Kind == Folder }))
}

func TestOnlyAPlainWrapperIsDropped(t *testing.T) {
	for _, test := range []struct{ versionFile, packed, want string }{
		{"", "shop-1.1.0/a", "a"},
		{"", "Shop_v2.0-rc.1/a", "a"},
		{"", "shop-main/a", "a"},
		{"", "shop-5e7ce49/a", "a"},
		{"", "shop/a ._shop .DS_Store Thumbs.db __MACOSX/shop/._a", "a"},
		{"shop.php", "acme-store-feature/shop.php", "shop.php"},
		{"shop.php", "dist/shop.php ._dist", "shop.php"},
		{"dist/shop.php", "release/shop.php", "shop.php"},
		{"src/x.php", "other/src/x.php", "src/x.php"},
		{"shop/shop.php", "shop/shop.php", "shop.php"},
		{"src/x.php", "src/x.php", "src/x.php"},
		{"src/x.php", "src/src/x.php src/x.php", "src/src/x.php src/x.php"},
		{"shop.php", "assets/a.css", "assets/a.css"},
		{"index.php", "assets/index.php", "assets/index.php"},
		{"", "shop-assets/a", "shop-assets/a"},
		{"", "shopping/a", "shopping/a"},
		{"", "shop-1.0/a .htaccess", ".htaccess shop-1.0/a"},
		{"", "shop-1.0/a shop-1.1/a", "shop-1.0/a shop-1.1/a"},
	} {
		opened, err := unpackWith(t, tarOfNames(test.packed), shopOptions(t, test.versionFile))
		if got := filesOf(opened); err != nil || got != test.want {
			t.Errorf("%v: got %q, %v", test, got, err)
		}
	}
}

func TestNearestIsTheLongestTail(t *testing.T) {
	opened, err := unpackWith(t, tarOfNames("shop.php inc/shop.php lib/a"), Options{})
	if err != nil {
		t.Fatal(err)
	}
	for path, want := range map[string]string{
		"shop.php": "shop.php", "dist/shop.php": "shop.php", "dist/inc/shop.php": "inc/shop.php", "../shop.php": "shop.php",
		"/abs/shop.php": "shop.php", "myshop.php": "", "dist/lib": "", "a": "", "": "",
	} {
		if got, found := opened.Nearest(path); got != want || found != (want != "") {
			t.Errorf("Nearest(%q) = %q, %v", path, got, found)
		}
	}
}

func TestAScopeSaysWhatShips(t *testing.T) {
	const packed = "shop/.env shop/inc/.env shop/inc/a.php shop/shop.php shop/tests/deep/t.php"
	for _, test := range []struct{ include, exclude, want string }{
		{"", ".env tests/", "inc inc/.env inc/a.php shop.php"},
		{"", "**/.env tests/**", "inc inc/a.php shop.php"},
		{"", "./inc /.env", "shop.php tests tests/deep tests/deep/t.php"},
		{"", "*.php {inc,tests}", ".env"},
		{"", "shop/inc dist/tests", ".env shop.php"},
		{"inc shop.php", "**/.env", "inc inc/a.php shop.php"},
		{"**/t.php", "", "tests tests/deep tests/deep/t.php"},
		{"dist/*.php", "", "shop.php"},
	} {
		options := shopOptions(t, "dist/shop.php")
		options.Scope = NewScope(strings.Fields(test.include), strings.Fields(test.exclude))
		opened, err := unpackWith(t, tarOfNames(packed), options)
		if got := pathsOf(opened.Entries); err != nil || got != test.want {
			t.Errorf("%v: got %q, %v", test, got, err)
		}
	}
	if _, err := unpackWith(t, tarOfNames(packed), Options{Scope: NewScope([]string{"none"}, nil)}); err == nil || !strings.Contains(err.Error(), "scopes.deploy") {
		t.Errorf("a scope that leaves nothing gave %v", err)
	}
	if _, err := unpackWith(t, tarOf(member{"a", "x"}, member{"out", "->/etc"}), Options{Scope: NewScope(nil, []string{"out"})}); err != nil {
		t.Errorf("a link that does not ship gave %v", err)
	}
	if NewScope(nil, []string{"a", "[b"}).Check() == nil {
		t.Error("a malformed glob was accepted")
	}
}

func TestModesAreFitToServe(t *testing.T) {
	for name, test := range map[string]struct{ packed, want, opened string }{
		"ordinary":                  {"a=444 b=664 d/=775 d/run=755", "444 664 775 755", ""},
		"from Windows":              {"a=666 d/=666 d/run=777 e/=777", "644 755 755 755", ""},
		"a folder like a file":      {"d/=644 d/a=644", "755 644", ""},
		"umask 077":                 {"a=600 d/=700 d/run=700", "644 755 755", ""},
		"umask 027":                 {"a=640 d/=750 d/run=750", "644 755 755", ""},
		"with a generated file":     {"a=600 b=600 made=644", "644 644 644", ""},
		"with many generated files": {"a=600 m=644 n=644 o=644 shop.php=600", "644 644 644 644 644", ""},
		"one closed on purpose":     {"key=600 shop.php=644", "600 644", ""},
		"one folder built closed":   {"a=644 b=644 key=600 shop.php=644 v/=700 v/w/=700 v/w/x=600", "644 644 600 644 755 755 644", "v"},
	} {
		var buffer bytes.Buffer
		archive := tar.NewWriter(&buffer)
		for field := range strings.FieldsSeq(test.packed) {
			path, octal, _ := strings.Cut(field, "=")
			mode, _ := strconv.ParseInt(octal, 8, 0)
			_ = archive.WriteHeader(&tar.Header{Name: path, Mode: mode})
		}
		_ = archive.Close()
		opened, err := unpackWith(t, buffer.Bytes(), shopOptions(t, "shop.php"))
		var modes []string
		for _, entry := range opened.Entries {
			modes = append(modes, fmt.Sprintf("%o", entry.Mode))
		}
		if got := strings.Join(modes, " "); err != nil || got != test.want || strings.Join(opened.Opened, " ") != test.opened {
			t.Errorf("%s: got %s, opened %v, %v", name, got, opened.Opened, err)
		}
	}
}
