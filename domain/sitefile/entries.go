package sitefile

import (
	"cmp"
	"context"
	"path"
	"slices"
	"strconv"
	"strings"

	"homeboy/domain/fault"
)

// Entry is a file, folder or link. A link is described itself, not what it names.
type Entry struct {
	Name        string `json:"name"`
	NameBase64  string `json:"name_base64,omitempty"`
	Path        string `json:"path"`
	IsDirectory bool   `json:"is_directory"`
	IsLink      bool   `json:"is_link,omitempty"`
	Size        int64  `json:"size"`
	Permissions string `json:"permissions"`
}

// List returns a folder's entries, folders first. A file gives its own entry.
func (s *Service) List(ctx context.Context, target Target) (Place, []Entry, error) {
	at, err := s.open(ctx, target)
	if err != nil {
		return Place{}, nil, err
	}
	out, err := at.collect(ctx, job{verb: "list", script: "list", args: []string{at.Path}})
	if err = s.tolerateGaps(out, err); err != nil {
		return Place{}, nil, err
	}
	entries, err := at.parseEntries(out)
	slices.SortFunc(entries, func(a, b Entry) int {
		if a.IsDirectory != b.IsDirectory {
			if a.IsDirectory {
				return -1
			}
			return 1
		}
		return cmp.Or(cmp.Compare(strings.ToLower(a.Name), strings.ToLower(b.Name)), cmp.Compare(a.Name, b.Name))
	})
	return at.Place, entries, err
}

// parseEntries splits at slashes, the one printable byte that no name holds.
// The word ahead of the first is "file" if the path itself is described.
func (at spot) parseEntries(out string) ([]Entry, error) {
	const modeLength = len("drwxr-xr-x")
	entries := []Entry{}
	for out != "" {
		facts, rest, _ := strings.Cut(out, "/")
		name, rest, ended := strings.Cut(rest, "/\n")
		fields := strings.Fields(facts)
		if !ended || len(fields) != 3 || len(fields[0]) != modeLength {
			return nil, at.garbled(out)
		}
		size, err := strconv.ParseInt(fields[1], 10, 64)
		if err != nil {
			return nil, at.garbled(out)
		}
		entry := Entry{
			Name: name, NameBase64: exact(name), Path: strings.TrimSuffix(at.Path, "/") + "/" + name,
			IsDirectory: facts[0] == 'd', IsLink: facts[0] == 'l', Size: size, Permissions: fields[0][1:],
		}
		if fields[2] == "file" {
			entry.Path = at.Path
		}
		entries, out = append(entries, entry), rest
	}
	return entries, nil
}

// Delete removes a file, a link or, if recursive, a folder. A missing one is
// no error, but gets a warning, as it is often a typo or a glob.
func (s *Service) Delete(ctx context.Context, target Target, recursive bool) (Place, error) {
	at, err := s.open(ctx, target)
	if err != nil {
		return Place{}, err
	}
	// The script knows the spellings that need a disk, and this one those that name nothing on it.
	if strings.HasPrefix(at.BasePath+"/", strings.TrimSuffix(path.Clean(at.Path), "/")+"/") {
		return Place{}, at.refusal("delete", statusHoldsBase, "")
	}
	args := []string{at.Path, at.BasePath, strconv.FormatBool(recursive)}
	out, err := at.collect(ctx, job{verb: "delete", script: "delete", args: args})
	if err == nil && out == "missing\n" {
		s.Reporter.Warn("nothing was deleted: found nothing named " + at.Path + " (a path is literal, not a glob)")
	}
	return at.Place, err
}

// Rename moves the target as mv does, and returns the new path.
func (s *Service) Rename(ctx context.Context, target Target, to string) (Place, string, error) {
	if to == "" {
		return Place{}, "", fault.Invalid("new_path", "the new path is empty")
	}
	at, err := s.open(ctx, target)
	if err != nil {
		return Place{}, "", err
	}
	destination := at.site.Path(to)
	if strings.HasSuffix(to, "/") && destination != "/" {
		destination += "/" // To mv, this asks for a folder.
	}
	return at.Place, destination, at.stream(ctx, job{verb: "rename", script: "rename", args: []string{at.Path, destination}}, nil)
}
