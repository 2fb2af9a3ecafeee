package project

import (
	"path"
	"strings"
)

// PathMap says where a site really keeps some folders, by the path that components give.
type PathMap map[string]string

// Apply replaces the longest key that is the path, or a folder above it.
func (m PathMap) Apply(name string) string {
	longest, mapped := -1, name
	for usual, actual := range m {
		usual = path.Clean(usual)
		if rest, inside := strings.CutPrefix(path.Clean(name)+"/", usual+"/"); inside && actual != "" && len(usual) > longest {
			longest, mapped = len(usual), path.Join(actual, rest)
		}
	}
	return mapped
}
