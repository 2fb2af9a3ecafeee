// Package fleet describes a group of projects that are operated together.
package fleet

import (
	"homeboy/domain/settings"
	"homeboy/domain/shape"
)

// Fleet is a named, ordered group of projects.
type Fleet struct {
	ID          string   `json:"id"`
	ProjectIDs  []string `json:"project_ids" default:"[]"`
	Description string   `json:"description"`
	// Notify hears of the fleet's projects.
	Notify []settings.Webhook `json:"notify,omitempty"`

	Origin shape.Origin `json:"-"`
}

// MarshalJSON writes the fleet as output shows it.
func (f Fleet) MarshalJSON() ([]byte, error) { return f.Origin.Show(f).MarshalJSON() }
