// Package health tells how a server is doing: its load, disk, memory and services.
package health

import (
	"fmt"
	"slices"
)

// fullPercent is the use of disk or memory from which there is a warning.
const fullPercent = 80

// Health describes a server. A part that could not be read is left out, and has a warning.
type Health struct {
	Uptime   string    `json:"uptime,omitempty"`
	Load     *Load     `json:"load,omitempty"`
	Disk     *Usage    `json:"disk,omitempty"`
	Memory   *Usage    `json:"memory,omitempty"`
	Services []Service `json:"services,omitempty"`
	Warnings []string  `json:"warnings,omitempty"`
}

// Load holds the averages over 1, 5 and 15 minutes. Cores is 0 if it is not known.
type Load struct {
	One     float64 `json:"one"`
	Five    float64 `json:"five"`
	Fifteen float64 `json:"fifteen"`
	Cores   int     `json:"cpu_cores,omitempty"`
}

// High reports whether more wants to run than there are cores.
func (l Load) High() bool { return l.Cores > 0 && l.One > float64(l.Cores) }

// Usage says how much is taken, in sizes such as 14G.
type Usage struct {
	Used    string `json:"used"`
	Total   string `json:"total"`
	Percent int    `json:"percent"`
}

// High reports whether little is left.
func (u Usage) High() bool { return u.Percent >= fullPercent }

// Service is the state of a systemd unit.
type Service struct {
	Name   string `json:"name"`
	Active bool   `json:"active"`
	Status string `json:"status"`
}

// For gives the health of a project that depends on some of the probed units.
func (r Reading) For(units []string) Health {
	health := r.machine
	health.warnOfMachine()
	for _, unit := range units {
		service := Service{Name: unit, Status: r.states[unit]}
		service.Active = slices.Contains([]string{"active", "reloading", "refreshing"}, service.Status)
		if service.Status == "" {
			service.Status = "unknown"
			health.warn("the state of service %s is unavailable: systemctl gave no answer", unit)
		} else if !service.Active {
			health.warn("service %s is %s", unit, service.Status)
		}
		health.Services = append(health.Services, service)
	}
	return health
}

func (h *Health) warnOfMachine() {
	if h.Uptime == "" {
		h.warn("uptime is unavailable")
	}
	switch {
	case h.Load == nil:
		h.warn("load is unavailable")
	case h.Load.Cores == 0:
		h.warn("the number of cores is unavailable, so the load is not judged")
	case h.Load.High():
		h.warn("load %.2f is above the number of cores, %d", h.Load.One, h.Load.Cores)
	}
	h.warnOfUsage("disk", h.Disk)
	h.warnOfUsage("memory", h.Memory)
}

func (h *Health) warnOfUsage(name string, usage *Usage) {
	if usage == nil {
		h.warn("%s usage is unavailable", name)
	} else if usage.High() {
		h.warn("%s is %d%% full (%s of %s)", name, usage.Percent, usage.Used, usage.Total)
	}
}

func (h *Health) warn(format string, args ...any) {
	h.Warnings = append(h.Warnings, fmt.Sprintf(format, args...))
}
