package corpus

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"runtime"
	"slices"
	"strings"
	"sync"

	"homeboy/domain/execution"
	"homeboy/domain/extension"
	"homeboy/domain/fault"
	"homeboy/domain/parallel"
	"homeboy/domain/sourcetree"
	"homeboy/ports"
)

const (
	// maxWorkers bounds memory, since each worker holds a syntax tree.
	maxWorkers = 8
	// largeSize is the size from which files are parsed one at a time.
	largeSize = 512 << 10
)

// Loader reads code bases.
type Loader struct {
	Walker *sourcetree.Walker
	Files  ports.Files
	// Parser is the built-in fingerprinter. Other files go to extensions' scripts.
	Parser     ports.Fingerprinter
	Extensions *extension.Registry
	Processes  execution.Processes
	Station    ports.Workstation
}

// Load walks root, which is absolute, and fingerprints its source files.
func (l *Loader) Load(ctx context.Context, root string, rules sourcetree.Rules) (*Corpus, error) {
	tree, err := l.Walker.Walk(ctx, root, rules)
	if err != nil {
		return nil, err
	}
	stored := l.cacheFor(root, rules)
	loaded, outcomes, err := l.read(ctx, tree, tree.Files, l.Files, stored)
	if _, readOnly := l.Processes.(noScripts); err == nil && !readOnly {
		stored.save(outcomes)
	}
	return loaded, err
}

// outcome is what became of one file: judged if skipped has no reason.
type outcome struct {
	file    *File
	skipped Skipped
	// key is zero for what the cache does not hold.
	key    cacheKey
	cached bool
	// screened is the reason to skip the file that its content alone gives, which the cache keeps.
	screened string
	err      error
}

type reading struct {
	tree    sourcetree.Tree
	files   ports.FileReader
	builtIn ports.Fingerprinter
	scripts scripts
	outputs outputs
	cache   *cache
	large   sync.Mutex
}

// read fingerprints the sources among some paths of a tree.
func (l *Loader) read(ctx context.Context, tree sourcetree.Tree, paths []string, files ports.FileReader, stored *cache) (*Corpus, []outcome, error) {
	run := reading{tree: tree, files: files, builtIn: l.Parser, scripts: newScripts(l.Extensions.All(), l.Processes), outputs: findOutputs(tree, files), cache: stored}
	sources := slices.DeleteFunc(slices.Clone(paths), func(file string) bool {
		return run.builtIn.Language(file) == "" && run.scripts.Language(file) == ""
	})
	outcomes := parallel.Map(sources, min(runtime.GOMAXPROCS(0), maxWorkers), func(file string) outcome { return run.one(ctx, file) })
	loaded := &Corpus{Tree: tree, Reader: files}
	for _, folder := range tree.Unreadable {
		loaded.Skipped = append(loaded.Skipped, Failure(folder.Path, folder.Err))
	}
	for _, done := range outcomes {
		if err := cmp.Or(ctx.Err(), done.err); err != nil {
			return nil, nil, err
		}
		loaded.add(done)
	}
	slices.SortFunc(loaded.Skipped, func(a, b Skipped) int { return strings.Compare(a.File, b.File) })
	return loaded, outcomes, nil
}

func (c *Corpus) add(done outcome) {
	if done.skipped.Reason == "" {
		c.Files = append(c.Files, done.file)
		return
	}
	c.Skipped = append(c.Skipped, done.skipped)
	if done.file != nil {
		c.Background = append(c.Background, done.file)
	}
}

// Failure records that a file or folder could not be read.
func Failure(file string, err error) Skipped {
	if errors.Is(err, ports.ErrTooLarge) {
		return Skipped{File: file, Reason: fmt.Sprintf("larger than %d MiB", maxTextSize>>20), Failed: true}
	}
	if located, ok := errors.AsType[*fs.PathError](err); ok && located.Op != "fork/exec" {
		err = fmt.Errorf("cannot be read: %w", located.Err)
	}
	return Skipped{File: file, Reason: err.Error(), Failed: true}
}

func (r *reading) one(ctx context.Context, file string) outcome {
	if ctx.Err() != nil {
		return outcome{}
	}
	if namedMinified(file) {
		return outcome{skipped: Skipped{File: file, Reason: reasonMinified}}
	}
	content, err := r.files.ReadFile(r.tree.Abs(file), maxTextSize)
	if err != nil {
		return outcome{skipped: Failure(file, err)}
	}
	var done outcome
	var found entry
	if r.builtIn.Language(file) == "" {
		found, err = r.examine(ctx, r.scripts, file, content)
	} else {
		done.key = keyOf(file, content)
		if found, done.cached = r.cache.get(done.key); !done.cached {
			found, err = r.examine(ctx, r.builtIn, file, content)
		}
	}
	switch {
	case errors.Is(err, ports.ErrNoParsers):
		return outcome{err: fault.New(fault.Unexpected, "cannot read %s: %w", file, err)}
	case err != nil:
		return outcome{skipped: Failure(file, err)}
	}
	done.file = &File{Path: file, Test: isTest(file), Fingerprint: found.Fingerprint}
	done.screened, done.skipped = found.SkipReason, Skipped{File: file, Reason: found.SkipReason}
	if found.SkipReason == "" && r.outputs.has(file) {
		done.skipped.Reason = reasonCompiled
	}
	return done
}

func (r *reading) examine(ctx context.Context, reader ports.Fingerprinter, file string, raw []byte) (entry, error) {
	content, reason := screen(raw, r.builtIn.Language(file) != "")
	if reason == "" && isScript(file) && bearsCompilersMark(content) {
		reason = reasonCompiled
	}
	if reason != "" {
		return entry{SkipReason: reason, Fingerprint: ports.Fingerprint{Language: reader.Language(file), References: words(content)}}, nil
	}
	if len(content) > largeSize {
		r.large.Lock()
		defer r.large.Unlock()
	}
	fingerprint, err := reader.Fingerprint(ctx, file, content)
	if !fingerprint.Generated {
		return entry{Fingerprint: fingerprint}, err
	}
	fingerprint.Tokens = nil
	for i := range fingerprint.Functions {
		fingerprint.Functions[i].TokenStart, fingerprint.Functions[i].TokenEnd = 0, 0
	}
	return entry{SkipReason: reasonGenerated, Fingerprint: fingerprint}, err
}
