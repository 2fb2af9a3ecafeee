package repository

import (
	"fmt"

	"homeboy/domain/bulk"
	"homeboy/domain/catalog"
	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/domain/shape"
)

// CommitItem is a commit of a spec, and what is wrong with it.
type CommitItem struct {
	Commit

	Err error
}

// ParseCommits reads the spec of one commit, or of many under "components".
func ParseCommits(spec string) (items []CommitItem, many bool, err error) {
	document, err := catalog.ParseSpec("--json", spec)
	if err != nil {
		return nil, false, err
	}
	listed := document.Get("components")
	if listed.Kind() == jsondoc.Null {
		item := readCommit(document)
		return []CommitItem{item}, false, item.Err
	}
	if len(listed.Items()) == 0 {
		return nil, true, badSpec("components lists no commits")
	}
	for _, one := range listed.Items() {
		items = append(items, readCommit(one))
	}
	return items, true, nil
}

func readCommit(document jsondoc.Value) CommitItem {
	item := CommitItem{Commit: Commit{ID: document.Get("id").Text()}}
	form := shape.Of[Commit]()
	document = form.Respell(document)
	// A misspelt or empty selection would otherwise commit everything.
	if document.Kind() != jsondoc.Object {
		item.Err = badSpec("a commit is not an object")
	} else if unknown := form.Unknown(document); len(unknown) > 0 {
		item.Err = badSpec(fmt.Sprintf("a commit has no key %q", unknown[0]))
	} else if err := form.Decode(document, &item.Commit); err != nil {
		item.Err = badSpec(err.Error())
	} else if files := document.Get("files"); files.Kind() == jsondoc.Array && len(item.Files) == 0 {
		item.Err = badSpec("files lists nothing")
	}
	return item
}

func badSpec(problem string) error {
	return fault.New(fault.InvalidJSON, "cannot use the spec: %s", problem).With(fault.Details{"error": problem, "context": "--json"}).
		Hint("See its keys with: homeboy git --help")
}

// ParseComponents reads a spec such as {"component_ids": ["shop"], "tags": true}.
func ParseComponents(spec string) (ids []string, tags bool, err error) {
	if ids, err = bulk.ParseIDs(spec); err != nil {
		return nil, false, err
	}
	document, err := catalog.ParseSpec("--json", spec)
	if err != nil {
		return nil, false, err
	}
	type pushOptions struct {
		Tags bool `json:"tags"`
	}
	var options pushOptions
	if err := shape.Of[pushOptions]().Decode(document, &options); err != nil {
		return nil, false, badSpec(err.Error())
	}
	return ids, options.Tags, nil
}
