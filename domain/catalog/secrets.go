package catalog

import (
	"context"
	"errors"
	"strings"

	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/domain/project"
	"homeboy/ports"
)

const fieldPassword = "password"

// keepPassword moves the database password that a spec gives to the secret
// store, and returns the project without it.
func (e *edit) keepPassword(ctx context.Context, before, after record, given jsondoc.Value) (record, error) {
	if after.kind != ports.KindProject {
		return after, nil
	}
	database := given.Get(fieldDatabase)
	if !database.Has(fieldPassword) {
		if after.fields.Get(fieldDatabase).Has(fieldPassword) {
			e.warn("%s has a database.password in its config, where it is not used; give it to `homeboy project set` to move it to the secret store", after)
		}
		if given.Has(fieldDatabase) && database.IsNull() && before.fields.Has(fieldDatabase) {
			e.obsoleteSecrets = append(e.obsoleteSecrets, project.SecretName(after.id, project.DatabasePasswordVariable))
		}
		return after, nil
	}
	if err := e.storePassword(ctx, after.id, database.Get(fieldPassword)); err != nil {
		return record{}, err
	}
	return after.with(fieldDatabase, after.fields.Get(fieldDatabase).Without(fieldPassword)), nil
}

func (e *edit) storePassword(ctx context.Context, projectID string, password jsondoc.Value) error {
	name := project.SecretName(projectID, project.DatabasePasswordVariable)
	err := e.secretsDown
	switch {
	case err != nil:
	case password.IsNull():
		err = e.secrets.Delete(ctx, name)
	default:
		err = e.secrets.Set(ctx, name, ports.NewSecret(password.Text()))
	}
	if err == nil {
		return nil
	}
	e.secretsDown = err
	return fault.From(err)
}

// secretsOf lists the variables that the secret store holds for a record. Only
// a project with database or api settings can have any, so no other touches the store.
func (e *edit) secretsOf(ctx context.Context, owner record) ([]string, error) {
	if owner.kind != ports.KindProject || !owner.fields.Has(fieldDatabase) && !owner.fields.Has("api") {
		return nil, nil
	}
	names, err := e.secrets.Names(ctx)
	var variables []string
	for _, name := range names {
		// A colon or slash in the rest makes it another project's secret, or a key's passphrase.
		if variable, own := strings.CutPrefix(name, project.SecretName(owner.id, "")); own && !strings.ContainsAny(variable, `:/\`) {
			variables = append(variables, variable)
		}
	}
	return variables, err
}

// moveSecrets copies now and deletes after the edit, so that a failure between
// the two loses nothing. A machine with no secret store can still rename.
func (e *edit) moveSecrets(ctx context.Context, owner record, newID string) error {
	variables, err := e.secretsOf(ctx, owner)
	if errors.Is(err, ports.ErrSecretsUnavailable) {
		e.warn("any secrets of %s stay under that id, since %v", owner, err)
		return nil
	}
	for _, variable := range variables {
		oldName := project.SecretName(owner.id, variable)
		value, err := e.secrets.Get(ctx, oldName)
		if err != nil {
			return err
		}
		if err := e.secrets.Set(ctx, project.SecretName(newID, variable), value); err != nil {
			return err
		}
		e.obsoleteSecrets = append(e.obsoleteSecrets, oldName)
	}
	return err
}

// retireSecrets keeps a later project with the same id from inheriting them.
func (e *edit) retireSecrets(ctx context.Context, owner record) {
	variables, err := e.secretsOf(ctx, owner)
	if err != nil {
		e.warn("any secrets of %s were not deleted: %v", owner, err)
	}
	for _, variable := range variables {
		e.obsoleteSecrets = append(e.obsoleteSecrets, project.SecretName(owner.id, variable))
	}
}

func (e *edit) deleteObsoleteSecrets(ctx context.Context) {
	for _, name := range e.obsoleteSecrets {
		if e.secretsDown == nil {
			e.secretsDown = e.secrets.Delete(ctx, name)
		}
		if e.secretsDown != nil {
			e.warn("the secret %s, if there is one, was not deleted: %v", name, e.secretsDown)
		}
	}
}
