package transfer

import (
	"context"
	"fmt"
	"io"
	"io/fs"
	"path"
	"slices"
	"strconv"
	"strings"
	"time"
)

// frame is the folder in which a script finds a copy's entries.
type frame struct {
	dir string
	// only is the file that the name "." stands for, if the copy is of one file.
	only string
}

func frameOf(root spot) frame {
	if root.kind == folder {
		return frame{dir: root.resolved}
	}
	return frame{dir: path.Dir(root.resolved), only: path.Base(root.resolved)}
}

// input spells names for xargs -0.
func (f frame) input(names []string) io.Reader {
	var text strings.Builder
	for _, name := range names {
		text.WriteString("./" + path.Join(f.only, name) + "\x00")
	}
	return strings.NewReader(text.String())
}

// name undoes input.
func (f frame) name(spelled string) string {
	if f.only != "" {
		return "."
	}
	return strings.TrimPrefix(spelled, "./")
}

func (s serverSide) survey(ctx context.Context, question string, in frame, names []string) (string, error) {
	if len(names) == 0 {
		return "", nil
	}
	var answer strings.Builder
	err := s.run(ctx, surveyScript, []string{question, in.dir}, in.input(names), &answer)
	return answer.String(), err
}

func (s serverSide) list(ctx context.Context, source spot, skip excludes) ([]entry, error) {
	in := frameOf(source)
	if in.only != "" {
		found, err := s.describe(ctx, source, []string{"."})
		if err == nil && len(found) == 0 {
			err = fmt.Errorf("cannot read the size of %s", source.path)
		}
		return []entry{found["."]}, err
	}
	var answer strings.Builder
	err := s.run(ctx, surveyScript, append([]string{"list", in.dir}, skip.forFind()...), nil, &answer)
	if err := s.excuseChanges(err); err != nil {
		return nil, err
	}
	listed, err := parseFacts(answer.String(), in)
	if err == nil && len(listed) == 0 {
		err = fmt.Errorf("the server did not list %s", source.path)
	}
	return slices.DeleteFunc(listed, func(e entry) bool { return skip.match(e.name) }), err
}

func (s serverSide) describe(ctx context.Context, root spot, names []string) (map[string]entry, error) {
	answer, err := s.survey(ctx, "facts", frameOf(root), names)
	if err != nil {
		return nil, err
	}
	entries, err := parseFacts(answer, frameOf(root))
	found := make(map[string]entry, len(entries))
	for _, e := range entries {
		found[e.name] = e
	}
	return found, err
}

// parseFacts reads records of a mode in hexadecimal, a size, a time and a name.
func parseFacts(answer string, in frame) ([]entry, error) {
	var entries []entry
	for record := range strings.SplitSeq(answer, "//\n") {
		if record == "" {
			continue
		}
		fields := append(strings.SplitN(record, " ", 4), "", "", "")
		mode, badMode := strconv.ParseUint(fields[0], 16, 32)
		size, badSize := strconv.ParseInt(fields[1], 10, 64)
		seconds, badTime := strconv.ParseInt(fields[2], 10, 64)
		if badMode != nil || badSize != nil || badTime != nil || fields[3] == "" {
			return nil, fmt.Errorf("cannot understand the server's stat, which said %.200q: copy without --update", record)
		}
		entries = append(entries, entry{
			name: in.name(fields[3]), kind: kindOfUnix(mode), mode: fs.FileMode(mode) & fs.ModePerm, size: size, modified: time.Unix(seconds, 0),
		})
	}
	return entries, nil
}

func kindOfUnix(mode uint64) kind {
	switch mode & 0o170000 {
	case 0o100000:
		return file
	case 0o040000:
		return folder
	case 0o120000:
		return link
	default:
		return special
	}
}

func (s serverSide) digest(ctx context.Context, root spot, entries []entry) (map[string]string, error) {
	in, digests := frameOf(root), make(map[string]string, len(entries))
	var files, links []string
	for _, e := range entries {
		if e.kind == link {
			links = append(links, e.name)
		} else if !strings.ContainsAny(in.only+e.name, "\r\n") { // Each sha256sum prints those its own way.
			files = append(files, e.name)
		}
	}
	sums, err := s.survey(ctx, "sums", in, files)
	if err != nil {
		return nil, err
	}
	for line := range strings.SplitSeq(sums, "\n") {
		if unmarked, escaped := strings.CutPrefix(line, `\`); escaped {
			line = strings.ReplaceAll(unmarked, `\\`, `\`)
		}
		if sum, name, whole := strings.Cut(line, "  "); whole {
			digests[in.name(name)] = sum
		}
	}
	texts, err := s.survey(ctx, "links", in, links)
	for pair := range slices.Chunk(strings.Split(texts, "\x00"), 2) {
		if len(pair) == 2 && pair[1] != "" {
			digests[in.name(pair[0])] = strings.TrimSuffix(pair[1], "\n")
		}
	}
	return digests, err
}
