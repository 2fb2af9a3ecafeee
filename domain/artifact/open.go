package artifact

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"strings"

	"homeboy/domain/fault"
	"homeboy/domain/phrase"
	"homeboy/domain/version"
	"homeboy/ports"
)

// Options says how an artifact is meant to be installed.
type Options struct {
	// TargetName is the last part of the target's path. An archive loses a single
	// top folder of this name, with or without a version or a branch after it.
	TargetName string
	// Wrapped drops that folder whatever its name.
	Wrapped bool
	// ExtractCommand is the component's extract_command.
	ExtractCommand string
	// Whole keeps a file as it is, for a command that installs it.
	Whole bool
	// Version is the component's version file, which shows where its tree starts.
	Version version.Target
	// Scope says which files ship. Its globs may also start at Checkout, the
	// component's folder.
	Scope    Scope
	Checkout string
	// StandsFor is the path in the checkout of what a build makes, for an artifact from elsewhere.
	StandsFor string
	// Withheld is the name of a file that no tree ships, at any depth.
	Withheld string
}

// folderOf returns where the entries of a folder or a single file lie in the
// checkout, or "" if that is its top or outside it.
func (o Options) folderOf(path string, form Form) string {
	if o.StandsFor != "" {
		path = filepath.Join(o.Checkout, o.StandsFor)
	}
	if form == SingleFile {
		path = filepath.Dir(path)
	}
	folder, err := filepath.Rel(o.Checkout, path)
	if err != nil || folder == "." || !filepath.IsLocal(folder) {
		return ""
	}
	return filepath.ToSlash(folder)
}

// Open takes a snapshot of the folder or file at path. The caller closes it.
func Open(ctx context.Context, files ports.Files, path string, options Options) (*Artifact, error) {
	if err := options.Scope.Check(); err != nil {
		return nil, err
	}
	info, err := files.Stat(path)
	if err != nil {
		return nil, refuse(path, err)
	}
	if info.IsDir() {
		return snapshot(ctx, files, path, Tree, options, func(into *collector) error {
			into.scope = options.Scope.matcher(options.folderOf(path, Tree))
			return into.addFolder(files, path, "")
		})
	}
	if !info.Mode().IsRegular() || strings.ContainsAny(info.Name(), "\n\r") {
		return nil, refuse(path, errors.New("it is not a folder, or a regular file with a one-line name"))
	}
	file, err := files.Open(path)
	if err != nil {
		return nil, refuse(path, err)
	}
	defer file.Close()
	return openFile(ctx, files, path, file, info, options)
}

func openFile(ctx context.Context, files ports.Files, path string, file io.ReaderAt, info fs.FileInfo, options Options) (*Artifact, error) {
	form := formOf(file, info.Name(), options)
	var unpacked *Artifact
	// An archive that the server will unpack is checked here all the same.
	if form == Tree || (IsArchive(info.Name()) && sniff(file) != otherCompression) {
		if form != Tree {
			options.Withheld = "" // it goes whole, so its listing must be true
		}
		var err error
		unpacked, err = snapshot(ctx, files, path, Tree, options, func(into *collector) error {
			return into.addArchive(file, info.Size())
		})
		if err != nil || form == Tree {
			return unpacked, err
		}
		if len(unpacked.leftOut) > 0 {
			_ = unpacked.Close() // the refusal matters more
			return nil, cannotNarrow(path, unpacked.leftOut)
		}
	}
	whole, err := snapshot(ctx, files, path, form, options, func(into *collector) error {
		return into.addFile(info.Name(), info.Mode(), io.NewSectionReader(file, 0, info.Size()))
	})
	if err == nil {
		whole.Unpacked = unpacked
	} else if unpacked != nil {
		_ = unpacked.Close() // the first error matters more
	}
	return whole, err
}

func cannotNarrow(path string, leftOut []string) error {
	return fault.New(fault.DeployBadArtifact, "the artifact %s goes whole to a command on the server, but scopes.deploy leaves out %s",
		path, phrase.FirstFew(leftOut)).
		With(fault.Details{"path": path}).
		Hint(`Nothing was uploaded. Leave those files out of the build, or let Homeboy unpack it: no extract_command, and deploy_strategy "staged".`)
}

// IsArchive reports whether a file's name says that Homeboy can unpack it.
func IsArchive(name string) bool {
	for _, suffix := range []string{".zip", ".tar", ".tar.gz", ".tgz"} {
		if strings.HasSuffix(strings.ToLower(name), suffix) {
			return true
		}
	}
	return false
}

func formOf(file io.ReaderAt, name string, options Options) Form {
	switch {
	case options.Whole:
		return Upload
	case options.ExtractCommand == "" && IsArchive(name):
		return Tree
	case options.ExtractCommand == "":
		return SingleFile
	case merelyUnpacks(options.ExtractCommand) && sniff(file) != otherCompression:
		return Tree
	}
	return Upload
}

// snapshot copies what collect finds into one scratch file.
func snapshot(ctx context.Context, files ports.Files, path string, form Form, options Options, collect func(*collector) error) (*Artifact, error) {
	scratch, err := files.TempDir()
	if err != nil {
		return nil, fault.IO("make a scratch folder", err)
	}
	artifact := &Artifact{Path: path, Form: form, discard: func() error { return files.RemoveAll(scratch) }}
	if err := artifact.fill(ctx, files, filepath.Join(scratch, "contents"), options, collect); err != nil {
		_ = artifact.discard() // the first error matters more
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		return nil, refuse(path, err)
	}
	return artifact, nil
}

func (a *Artifact) fill(ctx context.Context, files ports.Files, spoolPath string, options Options, collect func(*collector) error) error {
	spool, err := files.Create(spoolPath)
	if err != nil {
		return err
	}
	into := newCollector(ctx, spool)
	if err := errors.Join(collect(into), into.spool.Flush(), spool.Close()); err != nil {
		return err
	}
	if a.contents, err = files.Open(spoolPath); err != nil {
		return err
	}
	if err := a.arrange(into.entries, into.packed, options); err != nil {
		_ = a.contents.Close() // it was only read
		return err
	}
	return nil
}

func (c *collector) addFolder(files ports.FileReader, dir, prefix string) error {
	children, err := files.ReadDir(dir)
	if err != nil {
		return err
	}
	for _, child := range children {
		// What cannot ship is not read, so it may be large, closed or a socket.
		if name := prefix + child.Name(); c.scope.excludes(name) || !child.IsDir() && !c.scope.includes(name) {
			continue
		}
		info, err := child.Info()
		if err != nil {
			return err
		}
		if err := c.addChild(files, filepath.Join(dir, child.Name()), prefix+child.Name(), info.Mode()); err != nil {
			return err
		}
	}
	return nil
}

func (c *collector) addChild(files ports.FileReader, source, name string, mode fs.FileMode) error {
	switch mode.Type() {
	case fs.ModeDir:
		if err := c.add(Entry{Path: name, Kind: Folder, Mode: mode}); err != nil {
			return err
		}
		return c.addFolder(files, source, name+"/")
	case fs.ModeSymlink:
		text, err := files.Readlink(source)
		if err != nil {
			return err
		}
		return c.add(Entry{Path: name, Kind: Link, LinkText: filepath.ToSlash(text)})
	case 0:
		file, err := files.Open(source)
		if err != nil {
			return err
		}
		defer file.Close()
		return c.addFile(name, mode, file)
	default:
		return specialFile(name)
	}
}

func specialFile(name string) error {
	return fmt.Errorf("%q is a device, pipe or socket", name)
}
