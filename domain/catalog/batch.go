package catalog

import (
	"cmp"
	"context"

	"homeboy/domain/jsondoc"
)

// Status is what became of one item of a batch.
type Status string

// The statuses.
const (
	StatusCreated Status = "created"
	StatusUpdated Status = "updated"
	StatusSkipped Status = "skipped"
	StatusError   Status = "error"
)

// Batch is the outcome of an array of specs.
type Batch struct {
	Created int         `json:"created"`
	Updated int         `json:"updated"`
	Skipped int         `json:"skipped"`
	Errors  int         `json:"errors"`
	Items   []BatchItem `json:"items"`
}

// BatchItem is the outcome of one spec.
type BatchItem struct {
	ID     string `json:"id"`
	Status Status `json:"status"`
	Error  string `json:"error,omitempty"`
}

// batch applies every spec within one update. A step must refuse before it
// writes; a failure of the store itself undoes the whole batch.
func (e *Editor) batch(ctx context.Context, specs []jsondoc.Value, step func(*edit, jsondoc.Value) (record, Status, error)) (Batch, error) {
	return change(ctx, e, func(current *edit) (Batch, error) {
		current.hurried = true
		batch := Batch{Items: make([]BatchItem, 0, len(specs))}
		for _, spec := range specs {
			done, status, err := step(current, spec)
			switch {
			case ctx.Err() != nil:
				return Batch{}, ctx.Err()
			case err == nil:
				batch.add(BatchItem{ID: done.id, Status: status})
			case isFault(err):
				batch.add(BatchItem{ID: cmp.Or(spec.Get(fieldID).Text(), "unknown"), Status: StatusError, Error: err.Error()})
			default:
				return Batch{}, err
			}
		}
		return batch, nil
	})
}

func (b *Batch) add(item BatchItem) {
	b.Items = append(b.Items, item)
	switch item.Status {
	case StatusCreated:
		b.Created++
	case StatusUpdated:
		b.Updated++
	case StatusSkipped:
		b.Skipped++
	case StatusError:
		b.Errors++
	}
}
