package workspace

import (
	"fmt"
	"path/filepath"

	"homeboy/domain/fspath"
	"homeboy/ports"
)

// Review lists what the workspace may hold, but is unlikely to mean or to work
// in another clone. The path is empty if there is no workspace.
func (s *Store) Review() (path string, doubts []string, err error) {
	found, err := s.file()
	if found == nil || err != nil {
		return "", nil, err
	}
	for _, one := range found.records {
		for _, doubt := range found.doubts(one) {
			doubts = append(doubts, fmt.Sprintf("%s has %s", one.key, doubt))
		}
	}
	return found.path, doubts, nil
}

func (f *file) doubts(one record) (doubts []string) {
	// A component's keys are checked with those of its homeboy.json.
	if one.kind != ports.KindComponent {
		for _, stray := range one.shapeIn(f.shape).Strays(one.fields) {
			doubts = append(doubts, stray.String())
		}
	}
	dir := filepath.Dir(f.path)
	top := f.topOf(dir)
	one.withPaths(func(path string) string {
		if !fspath.Holds(dir, path) && (top == "" || !fspath.Holds(top, path)) {
			doubts = append(doubts, "a path outside the repository, which another clone may lack: "+path)
		}
		return path
	})
	for _, attached := range one.attached() {
		folder := attached.fields.Get(fieldLocalPath).Text()
		if _, err := f.files.Stat(folder); err != nil {
			doubts = append(doubts, fmt.Sprintf("%s attached from a folder that is missing: %s", attached.key, folder))
		}
	}
	for _, field := range map[ports.Kind][]string{ports.KindProject: {"server_id", "base_path"}, ports.KindServer: {"host", "user"}}[one.kind] {
		if one.fields.Get(field).Text() == "" {
			doubts = append(doubts, "no "+field+", which a deploy needs")
		}
	}
	return doubts
}
