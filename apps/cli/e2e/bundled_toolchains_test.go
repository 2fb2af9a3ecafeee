//go:build unix

package e2e_test

import (
	"strings"
	"testing"
)

const (
	bothPass = `{"total":2,"passed":2,"failed":0,"skipped":0}`
	onePass  = `{"total":1,"passed":1,"failed":0,"skipped":0}`
	oneFails = `{"total":2,"passed":1,"failed":1,"skipped":0}`
)

func TestBundledGo(t *testing.T) {
	t.Parallel()
	s := newSample(t, "go", "greeter")
	s.do(0, "build")
	s.wantOutput(".homeboy-build/greeter/greeter", "Hello, world (1.2.0)")
	wantFields(t, s.do(0, "test", "--coverage-min", "50"), map[string]string{
		"test_counts": bothPass, "coverage.methods_pct": "50", "coverage.uncovered_files.#.file": `["main.go"]`,
	})
	s.wantClean()

	s.replace("greeting/greeting.go", `"Hello, " + name`, `"Bye, "+name`)
	s.replace("main.go", "%s (", "%d <&> (")
	wantFields(t, s.do(1, "lint"), map[string]string{"lint_findings.#.category": `["gofmt","vet"]`})
	wantFields(t, s.do(0, "lint", "--fix", "--glob", "greeting/*.go"), map[string]string{"autofix.fix_summary.rules.0.rule": "gofmt"})
	wantText(t, s.do(1, "lint", "--errors-only"), "lint_findings.0.id", `main.go::printf::fmt.Printf format %d has arg greeting.For("world")`)

	s.replace("main.go", "%d <&> (", "%s (")
	wantFields(t, s.do(1, "test", "--skip-lint", "--analyze", "--json-summary"), map[string]string{
		"test_counts": oneFails, "summary.failures.0.test_name": "TestFor", "summary.failures.0.message": `got "Bye, you"`,
	})
	s.shell(s.Source, "git commit -qam Change")
	wantFields(t, s.do(0, "test", "--skip-lint", "--changed-since", "HEAD~", "--", "-run", "Nobody"), map[string]string{"test_counts": onePass})

	s.replace("greeting/greeting.go", "+ name", "+ missing")
	wantText(t, s.do(1, "lint", "--file", "main.go"), "lint_findings.0.id", "greeting/greeting.go::compile::undefined: missing")
	s.do(1, "build")
}

func TestBundledRust(t *testing.T) {
	t.Parallel()
	s := newSample(t, "rust", "tally")
	s.do(0, "build")
	s.wantOutput(".homeboy-build/tally/tally 'a b c'", "3")
	wantFields(t, s.do(0, "test"), map[string]string{"test_counts": bothPass})
	s.wantClean()
	wantText(t, s.do(0, "cargo", "locate-project"), "stdout", "tally/Cargo.toml")

	s.replace("src/lib.rs", "text.split_whitespace().count()", "return  text.len();")
	wantFields(t, s.do(1, "lint", "--exclude-sniffs", "rustfmt"), map[string]string{
		"lint_findings.#.id": "[\"src/lib.rs::clippy::needless_return::unneeded `return` statement\"]",
	})
	s.says("whole crates", 2, "lint", "--fix", "--file", "src/lib.rs")
	got := s.do(1, "test", "--fix", "--analyze", "--json-summary")
	wantFields(t, got, map[string]string{"test_counts": oneFails, "summary.failures.0.test_name": "test_words"})
	wantText(t, got, "summary.failures.0.message", "left == right")
	s.wantOutput("sed -n 2p src/lib.rs", "text.len()")

	s.replace("src/lib.rs", "text.len()", "missing")
	wantText(t, s.do(1, "lint", "--file", "src/main.rs"), "lint_findings.0.id", "src/lib.rs::compile.E0425")
	s.do(101, "build")
	s.wantOutput("ls .homeboy-build", "")
}

func TestBundledNodejs(t *testing.T) {
	t.Parallel()
	s := newSample(t, "nodejs", "slugger")
	s.do(0, "build")
	s.wantOutput("cd .homeboy-build/node_modules/slugger && find . -type f | sort", "./package.json\n./src/slug.js")
	wantFields(t, s.do(0, "test", "--coverage"), map[string]string{"test_counts": bothPass, "coverage.lines_total": "7"})
	s.wantClean()
	s.says("needs ESLint", 2, "lint", "--fix")

	s.replace("src/slug.js", "join('-')", "join('_')")
	got := s.do(1, "test", "--skip-lint", "--analyze", "--json-summary")
	wantFields(t, got, map[string]string{"test_counts": oneFails, "summary.failures.0.test_name": "joins words"})
	wantFields(t, s.do(0, "test", "--skip-lint", "--", "--test-name-pattern", "empty"), map[string]string{"test_counts.passed": "1"})

	s.replace("src/slug.js", "return title", "return return")
	wantText(t, s.do(1, "lint"), "lint_findings.0.message", "src/slug.js:2: SyntaxError")
	s.do(1, "build")

	s.write(tree{"package.json": `{"scripts": {"lint": "exit 3", "test": "exit 4"}}`})
	wantText(t, s.do(1, "lint"), "lint_findings.0.message", "npm run lint failed")
	s.do(4, "test", "--skip-lint")
	s.says("Coverage needs", 2, "test", "--skip-lint", "--coverage")
}

func TestBundledVersionPatternsSkipOtherVersions(t *testing.T) {
	t.Parallel()
	s := newSandbox(t, "filesystem")
	for _, id := range []string{"wordpress", "nodejs", "rust", "go"} {
		s.exits(0, "extension", "install", id)
	}
	files := tree{
		"a.php":        "<?php\r\n/**\r\n * PHP Version: 7.4\r\n * Version: 1.2.0\r\n */\r\n",
		"style.css":    "/*\nTheme Name: A\nVersion: 1.2.0\n*/\n",
		"readme.txt":   "Tested up to: 6.5\nStable tag: 1.2.0\n",
		"package.json": `{"x": "\"version\": \"8\" {", "dependencies": {"version": "9", "y": {"version": "7"}}, "version": "1.2.0", "z": {"version": "6"}}`,
		"Cargo.toml":   "[dependencies.a]\r\nversion = \"9\"\r\n[package]\r\nrust-version = \"1.63\"\r\n\r\nversion = \"1.2.0\"\r\n[dependencies.b]\r\nversion = \"8\"\r\n",
		"main.go":      "package main\nconst (\n\tapiVersion = \"9\"\n\tVersion    = \"v1.2.0\"\n)\n",
		"VERSION":      "1.2.0\n",
	}
	writeTree(t, s.Dir, files)
	s.create("server", "web", record{"host": "localhost", "user": "tester"})
	var ids []string
	for file := range files {
		id := "of-" + strings.ToLower(strings.ReplaceAll(file, ".", "-"))
		ids = append(ids, id)
		s.create("component", id, record{"local_path": s.Dir, "remote_path": id, "build_artifact": file, "version_targets": []record{{"file": file}}})
	}
	s.create("project", "site", record{"server_id": "web", "base_path": t.TempDir(), "component_ids": ids})
	got := s.exits(0, "deploy", "site", "--check").get("data")
	for _, id := range ids {
		wantFields(t, got, map[string]string{`results.#(id=="` + id + `").local_version`: "1.2.0"})
	}
}
