package catalog

import (
	"context"
	"errors"
	"io/fs"
	"path/filepath"
	"slices"

	"homeboy/domain/component"
	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/domain/slug"
	"homeboy/ports"
)

// ComponentHere gives the component that an omitted id means: the one whose
// folder holds the working folder (the deepest), else the one described there
// or at its git root. With none, the error is validation.missing_argument.
func (c *Catalog) ComponentHere(ctx context.Context) (component.Component, error) {
	return lookUp[component.Component](ctx, c, (*view).componentHere)
}

// ComponentAt gives a component with dir, a path as typed, for its folder. It
// may be registered, or described only by the homeboy.json there. With no ref,
// it is the component that lives in dir.
func (c *Catalog) ComponentAt(ctx context.Context, ref, dir string) (component.Component, error) {
	dir = c.place.Abs(dir)
	if problem := c.folderProblem(dir); problem != "" {
		return component.Component{}, fault.Invalid("path", "%s %s", dir, problem)
	}
	return lookUp[component.Component](ctx, c, func(v *view) (record, error) {
		if ref == "" {
			return v.componentIn(dir)
		}
		return v.componentMovedTo(ref, dir)
	})
}

// LocalDir gives a component's folder with ~ expanded, and refuses one that is
// unset, relative or missing.
func (c *Catalog) LocalDir(ctx context.Context, of component.Component) (string, error) {
	dir := c.folder(of.LocalPath)
	var problem string
	switch {
	case of.LocalPath == "":
		problem = "is not set"
	case dir == "":
		problem = "is not absolute: " + of.LocalPath
	default:
		if problem = c.folderProblem(dir); problem == "" {
			return dir, nil
		}
		problem += ": " + dir
	}
	refusal := fault.Invalid(fieldLocalPath, "the local_path of component %q %s", of.ID, problem).With(fault.Details{"id": of.ID})
	if file := c.WorkspaceOf(ctx, ports.KindComponent, of.ID); file != "" {
		return "", refusal.Hint("Put the source there, or correct components.%s.local_path in %s.", of.ID, file)
	}
	return "", refusal.Hint("Point it at the source folder: homeboy component set %s --local-path DIR", of.ID)
}

func (c *Catalog) folderProblem(dir string) string {
	switch info, err := c.files.Stat(dir); {
	case errors.Is(err, fs.ErrNotExist):
		return "does not exist"
	case err != nil:
		return "cannot be read (" + err.Error() + ")"
	case !info.IsDir():
		return "is not a folder"
	}
	return ""
}

func (v *view) componentHere() (record, error) {
	stored, _, err := v.componentSources()
	if err != nil {
		return record{}, err
	}
	v.warnOfDamage(ports.KindComponent, stored) // One of those may be the folder's.
	homes := v.residences()
	for dir := v.realFolder(v.place.WorkDir); ; dir = filepath.Dir(dir) {
		if found, ok, err := v.resident(homes, dir); ok || err != nil {
			return found, err
		}
		if dir == filepath.Dir(dir) {
			break
		}
	}
	found, ok, err := v.discovered()
	if err != nil {
		return record{}, err
	}
	if !ok {
		return record{}, fault.Missing("COMPONENT").
			Hint("Name a component, or run the command in a component's folder or one that has a %s.", RepositoryFile)
	}
	return v.attachedAt(found.id, found.repository)
}

// resident gives the component that lives in dir. A stored one comes before an attached one.
func (v *view) resident(homes []residence, dir string) (record, bool, error) {
	homes = slices.DeleteFunc(slices.Clone(homes), func(home residence) bool { return home.dir != dir })
	// A workspace must not change what the user's own folder means.
	if own := slices.DeleteFunc(slices.Clone(homes), func(home residence) bool { return home.shared }); len(own) > 0 {
		homes = own
	}
	if len(homes) > 0 && homes[0].attached {
		found, err := v.attachedAt(homes[0].id, homes[0].localPath)
		return found, err == nil, err
	}
	var stored []record
	for _, home := range homes {
		if !home.attached {
			stored = append(stored, v.indexes[ports.KindComponent].records[home.id])
		}
	}
	return only(stored, "the folder "+dir)
}

func (v *view) componentIn(dir string) (record, error) {
	if _, _, err := v.componentSources(); err != nil {
		return record{}, err
	}
	if found, ok, err := v.resident(v.residences(), v.realFolder(dir)); ok || err != nil {
		return found.with(fieldLocalPath, jsondoc.NewString(dir)), err
	}
	described, ok, err := v.describedAt(dir)
	if err != nil {
		return record{}, err
	}
	if !ok {
		return record{}, fault.Missing("COMPONENT").Hint("No component lives in %s. Name one, or put a %s there.", dir, RepositoryFile)
	}
	if err := described.checkNamed(); err != nil {
		return record{}, err
	}
	return v.attachedAt(described.id, dir)
}

func (v *view) componentMovedTo(ref, dir string) (record, error) {
	described, isDescribed, err := v.describedAt(dir)
	if err != nil {
		return record{}, err
	}
	found, ok, err := v.search(ports.KindComponent, ref)
	switch {
	case ok && (found.repository == "" || !isDescribed):
		return found.with(fieldLocalPath, jsondoc.NewString(dir)), nil
	case ok:
		described.id = found.id
	case isDescribed && (described.id == slug.Of(ref) || described.hasAlias(ref)):
	case err != nil:
		return record{}, err
	case isDescribed && !described.statesID && checkNewID(ref) == nil:
		// A checkout's folder may have any name, as on a CI runner.
		described.id = ref
	case isDescribed:
		return record{}, fault.From(v.notFound(ports.KindComponent, ref)).Hint("%s describes %s.", dir, described.record)
	default:
		return record{}, v.notFound(ports.KindComponent, ref)
	}
	return described.record, nil
}

func (d description) checkNamed() error {
	if d.id != "" {
		return nil
	}
	return fault.Invalid(fieldID, "the component in %s has no usable id", d.repository).
		Hint(`Give its %s an "id" with ASCII letters or digits.`, RepositoryFile)
}
