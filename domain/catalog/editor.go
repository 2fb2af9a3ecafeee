package catalog

import (
	"context"
	"errors"

	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/domain/settings"
	"homeboy/domain/version"
	"homeboy/ports"
)

// Editor changes records. Each method reads and writes within one update of the
// store, so it happens whole or not at all, and parallel edits lose nothing.
type Editor struct {
	catalog  *Catalog
	settings *settings.File
	secrets  StoredSecrets
	history  version.History
}

// StoredSecrets is the secret store without the environment's values, which are
// for one run and must not be saved when a rename moves a secret.
type StoredSecrets ports.Secrets

// NewEditor makes an editor.
func NewEditor(catalog *Catalog, file *settings.File, secrets StoredSecrets) *Editor {
	return &Editor{catalog: catalog, settings: file, secrets: secrets}
}

// WithHistory returns an editor that learns a new component's version targets from its earlier releases too.
func (e *Editor) WithHistory(history version.History) *Editor {
	informed := *e
	informed.history = history
	return &informed
}

// Outcome is a record after an edit.
type Outcome struct {
	ID string `json:"id"`
	// Entity is the record as output shows it.
	Entity jsondoc.Value `json:"entity"`
	// UpdatedFields names the top-level fields that the edit gave, sorted.
	UpdatedFields []string `json:"updated_fields,omitzero"`
	// Removed holds the dotted paths of the arrays that Remove shrank.
	Removed []string `json:"removed,omitzero"`
	// Skipped says that Create left an existing record alone.
	Skipped bool `json:"skipped,omitempty"`
	// Detected holds the version targets that Create found for a component.
	Detected []version.Detected `json:"detected_version_targets,omitempty"`
	// DetectedTagFormat is that of the component's latest tag, which a release follows.
	DetectedTagFormat string `json:"detected_tag_format,omitempty"`
	// Undetected says why Create looked for version targets and found none.
	Undetected string `json:"no_version_targets_reason,omitempty"`
}

// edit is a view that can write.
type edit struct {
	*view

	transaction ports.Transaction
	settings    *settings.File
	secrets     ports.Secrets
	history     version.History
	// secretsDown is why the secret store failed, so that a batch waits for it only once.
	secretsDown error
	// obsoleteSecrets are deleted once the edit has taken effect.
	obsoleteSecrets []string
	// routes holds the ids of the components that have had each route, once a spec gives one.
	routes map[route][]string
	// detected holds what was found for the component created last, if it was searched.
	detected *version.Findings
}

func change[T any](ctx context.Context, e *Editor, apply func(*edit) (T, error)) (result T, err error) {
	current := &edit{view: e.catalog.newView(nil), settings: e.settings, secrets: e.secrets, history: e.history}
	defer current.unlockDrafts()
	err = e.catalog.store.Update(ctx, func(transaction ports.Transaction) (err error) {
		current.documents, current.transaction = transaction, transaction
		if result, err = apply(current); err != nil {
			return err
		}
		return current.writeDrafts()
	})
	if err != nil {
		current.restoreDrafts()
		return result, err
	}
	current.deleteObsoleteSecrets(ctx)
	return result, nil
}

// revise changes the fields of one record, and names them in the outcome.
func (e *Editor) revise(ctx context.Context, kind ports.Kind, ref string, updated []string, alter func(*edit, record) (record, error)) (Outcome, error) {
	return change(ctx, e, func(current *edit) (Outcome, error) {
		after, err := current.revise(ctx, kind, ref, alter)
		if err != nil {
			return Outcome{}, err
		}
		return Outcome{ID: after.id, Entity: current.entity(after), UpdatedFields: updated}, nil
	})
}

func (e *edit) revise(ctx context.Context, kind ports.Kind, ref string, alter func(*edit, record) (record, error)) (record, error) {
	before, err := e.open(ctx, kind, ref)
	if err != nil {
		return record{}, err
	}
	after, err := alter(e, before)
	if err != nil {
		return record{}, err
	}
	if after, err = e.vet(before, after); err != nil {
		return record{}, err
	}
	return after, e.save(before, after)
}

// open finds a record to change, as it is kept and not as a project sees it.
func (e *edit) open(ctx context.Context, kind ports.Kind, ref string) (record, error) {
	found, err := e.subject(kind, ref)
	switch {
	case err != nil:
		return record{}, err
	case found.workspace != "":
		return record{}, found.checkOwn()
	case found.repository != "":
		return e.openDraft(ctx, found)
	case ref == "":
		return e.find(kind, found.id)
	}
	return found, nil
}

// vet checks a changed record, and returns it as it is to be kept.
func (e *edit) vet(before, after record) (record, error) {
	after.fields = e.modernize(after.kind, after.fields)
	if err := e.Shape(after.kind).Check(after.fields); err != nil {
		return record{}, wrongType(after.kind, err)
	}
	if err := e.checkAliases(before, after); err != nil {
		return record{}, err
	}
	return e.settleReferences(before, after)
}

// save writes nothing for a record that has not changed, which spares its backups.
func (e *edit) save(before, after record) error {
	switch {
	case after.repository != "":
		return e.redraft(before.fields, after.fields, after.repository)
	case before.fields.Equal(after.fields):
		return nil
	}
	return e.put(after)
}

func (e *edit) put(changed record) error {
	err := e.transaction.Put(changed.kind, changed.id, changed.body())
	if _, unstorable := errors.AsType[*ports.UnstorableError](err); unstorable {
		return fault.Invalid("spec", "%w", err).With(fault.Details{"id": changed.id})
	}
	if known, ok := e.indexes[changed.kind]; ok && err == nil {
		known.remove(changed.id)
		known.add(changed)
	}
	return err
}

func (e *edit) drop(gone record) error {
	if known, ok := e.indexes[gone.kind]; ok {
		known.remove(gone.id)
	}
	return e.transaction.Delete(gone.kind, gone.id)
}

// isFault tells a refusal, which concerns one record, from a failure of the store.
func isFault(err error) bool {
	return errors.As(err, new(*fault.Error))
}
