// Homeboy-package writes what goes into packages beside the programs. It is not shipped.
//
//	homeboy-package extras DIR                  man pages and completions, laid out as in share/
//	homeboy-package formula REPOSITORY DIR      homeboy.rb, for the archives in the absolute DIR
package main

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"

	"homeboy/adapters/localfs"
	"homeboy/apps/cli"
	"homeboy/domain/publish"
	"homeboy/ports"
)

const fileMode = 0o644

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "homeboy-package:", err)
		os.Exit(1)
	}
}

func run(args []string) error {
	files := localfs.New(ports.Workstation{})
	switch {
	case len(args) == 2 && args[0] == "extras":
		return writeExtras(files, args[1])
	case len(args) == 3 && args[0] == "formula":
		return writeFormula(files, args[1], args[2])
	}
	return errors.New("usage: homeboy-package extras DIR, or formula REPOSITORY DIR")
}

func writeExtras(files ports.Files, dir string) error {
	root := cli.BuiltinCommands(context.Background(), dir)
	for name, page := range manPages(root) {
		if err := files.WriteFile(filepath.Join(dir, "man", "man1", name+".1"), []byte(page), fileMode); err != nil {
			return err
		}
	}
	bash, zsh, fish := filepath.Join(dir, bashScript), filepath.Join(dir, zshScript), filepath.Join(dir, fishScript)
	return errors.Join(
		files.MakeDir(filepath.Dir(bash)), root.GenBashCompletionFileV2(bash, true),
		files.MakeDir(filepath.Dir(zsh)), root.GenZshCompletionFile(zsh),
		files.MakeDir(filepath.Dir(fish)), root.GenFishCompletionFile(fish, true),
	)
}

// Where each shell looks, under share/.
const (
	bashScript = "bash-completion/completions/homeboy"
	zshScript  = "zsh/site-functions/_homeboy"
	fishScript = "fish/vendor_completions.d/homeboy.fish"
)

// writeFormula points at the archives where they lie, if there is no repository.
func writeFormula(files ports.Files, repository, dir string) error {
	formula := publish.Formula{
		Name: "homeboy", Version: cli.Version, License: "MIT",
		Description: "Build and deploy components across projects, servers and fleets",
		DownloadURL: (&url.URL{Scheme: "file", Path: dir}).String() + "/{name}",
		Programs:    []string{"homeboy", "homeboy-action"},
		Steps: []string{
			`man1.install Dir["share/man/man1/*.1"]`,
			`bash_completion.install "share/` + bashScript + `"`,
			`zsh_completion.install "share/` + zshScript + `"`,
			`fish_completion.install "share/` + fishScript + `"`,
		},
	}
	if repository != "" {
		formula.Homepage = "https://github.com/" + repository
		formula.DownloadURL = formula.Homepage + "/releases/download/v" + cli.Version + "/{name}"
	}
	entries, err := files.ReadDir(dir)
	if err != nil {
		return err
	}
	for _, entry := range entries {
		formula.Archives = append(formula.Archives, filepath.Join(dir, entry.Name()))
	}
	text, err := formula.Text(files)
	if err != nil {
		return err
	}
	return files.WriteFile(filepath.Join(dir, "homeboy.rb"), text, fileMode)
}
