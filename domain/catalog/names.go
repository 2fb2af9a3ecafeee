package catalog

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"homeboy/domain/fault"
	"homeboy/ports"
)

// maxIDBytes leaves room for a backup's suffix within a file name's 255 bytes.
const maxIDBytes = 200

// idProblem says why no record can have an id, or returns "".
func idProblem(id string) string {
	switch {
	case id == "":
		return "is empty"
	case strings.ContainsAny(id, `/\`):
		return "holds a slash or backslash"
	case strings.ContainsFunc(id, unicode.IsControl), !utf8.ValidString(id):
		return "holds a control character"
	}
	return ""
}

// checkNewID is stricter than idProblem, which also admits ids that users already have.
func checkNewID(id string) error {
	problem := idProblem(id)
	switch {
	case len(id) > maxIDBytes:
		return fault.Invalid(fieldID, "the id is longer than the limit of %d bytes", maxIDBytes)
	case problem == "" && (id == "." || id == ".." || strings.TrimSpace(id) == ""):
		problem = "cannot name a file"
	case problem == "":
		return nil
	}
	return fault.Invalid(fieldID, "the id %q %s", id, problem).With(fault.Details{"id": id}).
		Hint("Use a short name such as my-shop.")
}

// checkFree refuses an id that another kind of record has, or that is the alias
// of any record but self.
func (v *view) checkFree(id string, self record) error {
	for _, kind := range ports.Kinds() {
		known, err := v.index(kind)
		if err != nil {
			return err
		}
		if kind != self.kind && known.has(id) {
			return collision(id, self.kind, kind)
		}
		if _, attached := known.attached[id]; attached && self.kind != ports.KindComponent {
			return collision(id, self.kind, ports.KindComponent)
		}
		if owner, taken := otherThan(self, kind, known.aliases[fold(id)]); taken {
			return fault.Invalid(fieldID, "%q is an alias of %s", id, owner).With(fault.Details{"id": id}).
				Hint("Choose another id, or take the alias away with `homeboy %s set`.", kind)
		}
	}
	return nil
}

// checkAliases refuses a new alias that would be ambiguous: the id of any other
// record, or an alias within the same kind.
func (v *view) checkAliases(before, after record) error {
	if after.kind == ports.KindFleet {
		return nil
	}
	held := before.texts(fieldAliases)
	for _, alias := range after.texts(fieldAliases) {
		if !slices.Contains(held, alias) {
			if err := v.checkAlias(alias, after); err != nil {
				return err
			}
		}
	}
	return nil
}

func (v *view) checkAlias(alias string, self record) error {
	if strings.TrimSpace(alias) == "" {
		return fault.Invalid(fieldAliases, "an alias is empty")
	}
	for _, kind := range ports.Kinds() {
		known, err := v.index(kind)
		if err != nil {
			return err
		}
		rivals := known.ids[fold(alias)]
		if kind == self.kind {
			rivals = slices.Concat(rivals, known.aliases[fold(alias)])
		}
		if owner, taken := otherThan(self, kind, rivals); taken {
			return fault.Invalid(fieldAliases, "the alias %q already names %s", alias, owner).
				With(fault.Details{"id": alias}).Hint("Choose another alias.")
		}
	}
	return nil
}

func otherThan(self record, kind ports.Kind, ids []string) (record, bool) {
	for _, id := range ids {
		if kind != self.kind || id != self.id {
			return record{kind: kind, id: id}, true
		}
	}
	return record{}, false
}

func collision(id string, requested, existing ports.Kind) error {
	return fault.New(fault.ConfigIDCollision, "%q is already the id of a %s", id, existing).
		With(fault.Details{"id": id, "requested_type": requested, "existing_type": existing}).
		Hint("One id names one record. Choose another, such as %s-%s.", id, requested)
}

func alreadyExists(kind ports.Kind, id string) *fault.Error {
	return fault.Invalid(fieldID, "%s %q already exists", kind, id).With(fault.Details{"id": id})
}
