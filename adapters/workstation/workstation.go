// Package workstation finds out where a run of Homeboy happens.
package workstation

import (
	"cmp"
	"errors"
	"os"
	"os/user"
	"path/filepath"
	"runtime"

	"homeboy/adapters/git"
	"homeboy/ports"
)

// ErrNoHome means that neither the environment nor the account names a home folder.
var ErrNoHome = errors.New("cannot find your home folder: set HOME")

// Detect describes this machine as seen with an environment of NAME=value
// pairs, from an absolute working folder.
func Detect(env []string, workDir string) (ports.Workstation, error) {
	station := ports.Workstation{WorkDir: workDir, Env: git.WithoutRepository(env)}
	station.Hostname, _ = os.Hostname() // It only labels locks and history, so it may be empty.
	station.Home, station.User = account(station)
	if station.Home == "" {
		return station, ErrNoHome
	}
	station.Home = station.Abs(station.Home)
	station.ConfigDir, station.CacheDir, station.DataDir = folders(station, runtime.GOOS)
	if chosen := station.Getenv("HOMEBOY_CONFIG_DIR"); chosen != "" {
		station.ConfigDir = station.Abs(chosen)
	}
	return station, nil
}

// account asks the user database only as a last resort, since it may be a network service.
func account(station ports.Workstation) (home, name string) {
	home = cmp.Or(station.Getenv("HOME"), station.Getenv("USERPROFILE"))
	name = cmp.Or(station.Getenv("USER"), station.Getenv("LOGNAME"), station.Getenv("USERNAME"))
	if home != "" && name != "" {
		return home, name
	}
	current, err := user.Current()
	if err != nil {
		return home, name
	}
	return cmp.Or(home, current.HomeDir), cmp.Or(name, current.Username)
}

func folders(station ports.Workstation, system string) (config, cache, data string) {
	under := func(variable, fallback string) string {
		base := station.Getenv(variable)
		if !filepath.IsAbs(base) {
			base = filepath.Join(station.Home, fallback)
		}
		return filepath.Join(base, "homeboy")
	}
	if system == "windows" {
		local := under("LOCALAPPDATA", "AppData/Local")
		return under("APPDATA", "AppData/Roaming"), filepath.Join(local, "cache"), filepath.Join(local, "data")
	}
	// Existing installations keep their config here whatever XDG_CONFIG_HOME says.
	config = filepath.Join(station.Home, ".config", "homeboy")
	return config, under("XDG_CACHE_HOME", ".cache"), under("XDG_DATA_HOME", ".local/share")
}
