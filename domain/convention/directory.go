package convention

import (
	"maps"
	"path"
	"slices"
	"strings"
)

// Directory is what sibling folders share.
type Directory struct {
	Parent                string             `json:"parent"`
	ExpectedMethods       []string           `json:"expected_methods"`
	ExpectedRegistrations []string           `json:"expected_registrations,omitempty"`
	ConformingDirs        []string           `json:"conforming_dirs"`
	OutlierDirs           []DirectoryOutlier `json:"outlier_dirs,omitempty"`
	TotalDirs             int                `json:"total_dirs"`
	Confidence            float64            `json:"confidence"`
}

// DirectoryOutlier is a folder whose convention lacks what its siblings' have.
type DirectoryOutlier struct {
	Dir                  string   `json:"dir"`
	MissingMethods       []string `json:"missing_methods"`
	MissingRegistrations []string `json:"missing_registrations,omitempty"`
}

// AcrossDirectories compares the conventions of folders that share a parent other than the root.
func AcrossDirectories(conventions []Convention) (directories []Directory) {
	siblings := map[string][]Convention{}
	for _, known := range conventions {
		if parent := path.Dir(path.Dir(known.Glob)); parent != "." {
			siblings[parent] = append(siblings[parent], known)
		}
	}
	for _, parent := range slices.Sorted(maps.Keys(siblings)) {
		shared := compareSiblings(parent, siblings[parent])
		if shared.TotalDirs > 1 && len(shared.ExpectedMethods)+len(shared.ExpectedRegistrations) > 0 {
			directories = append(directories, shared)
		}
	}
	return directories
}

func compareSiblings(parent string, siblings []Convention) Directory {
	slices.SortStableFunc(siblings, func(a, b Convention) int { return strings.Compare(path.Dir(a.Glob), path.Dir(b.Glob)) })
	shared := Directory{
		Parent: parent, TotalDirs: len(siblings), ConformingDirs: []string{},
		ExpectedMethods:       append([]string{}, expected(siblings, func(c Convention) []string { return c.ExpectedMethods })...),
		ExpectedRegistrations: expected(siblings, func(c Convention) []string { return c.ExpectedRegistrations }),
	}
	for _, sibling := range siblings {
		outlier := DirectoryOutlier{
			Dir:                  path.Dir(sibling.Glob),
			MissingMethods:       without(shared.ExpectedMethods, sibling.ExpectedMethods),
			MissingRegistrations: without(shared.ExpectedRegistrations, sibling.ExpectedRegistrations),
		}
		if len(outlier.MissingMethods)+len(outlier.MissingRegistrations) == 0 {
			shared.ConformingDirs = append(shared.ConformingDirs, outlier.Dir)
		} else {
			shared.OutlierDirs = append(shared.OutlierDirs, outlier)
		}
	}
	shared.Confidence = float64(len(shared.ConformingDirs)) / float64(len(siblings))
	return shared
}

func without(names, present []string) []string {
	return slices.DeleteFunc(append([]string{}, names...), func(name string) bool { return slices.Contains(present, name) })
}
