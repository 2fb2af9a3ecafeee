package cirun

import (
	"cmp"
	"fmt"
	"path/filepath"
	"strconv"

	"homeboy/domain/ciinput"
	"homeboy/domain/fspath"
	"homeboy/ports"
)

// gitLogin lends git the token by its environment, so that no file or URL keeps it.
// Credentials that the checkout kept come first, unless there is an app token.
func (r *run) gitLogin() []string {
	if r.token() == "" {
		return nil
	}
	const helper = `!f() { echo username=x-access-token; echo "password=$HOMEBOY_GIT_TOKEN"; }; f`
	// An empty value clears the list that a setting has so far.
	helperKey := "credential." + r.serverURL() + ".helper"
	settings := [][2]string{{helperKey, ""}, {helperKey, helper}}
	if r.inputs.AppToken.Reveal() != "" {
		settings = append(settings, [2]string{"http." + r.serverURL() + "/.extraheader", ""})
	}
	return append(gitSettings(r.Station, settings), "HOMEBOY_GIT_TOKEN="+r.token())
}

// TrustCheckout gives the variables under which git accepts a checkout that
// another account owns, as the runner's is to a job in a container.
func TrustCheckout(station ports.Workstation, files ports.FileReader) []string {
	var settings [][2]string
	for dir := station.Abs(cmp.Or(ciinput.Text(station, "path"), ".")); ; dir = filepath.Dir(dir) {
		if resolved, err := files.RealPath(dir); err == nil {
			for _, below := range []string{"", "/.git", "/*"} {
				settings = append(settings, [2]string{"safe.directory", resolved + below})
			}
		}
		if dir == station.WorkDir || !fspath.Holds(station.WorkDir, dir) {
			return gitSettings(station, settings)
		}
	}
}

// gitSettings adds to those that the environment already gives git.
func gitSettings(station ports.Workstation, settings [][2]string) []string {
	first, _ := strconv.Atoi(station.Getenv("GIT_CONFIG_COUNT")) // Unset means none.
	env := []string{fmt.Sprintf("GIT_CONFIG_COUNT=%d", first+len(settings))}
	for i, setting := range settings {
		env = append(env, fmt.Sprintf("GIT_CONFIG_KEY_%d=%s", first+i, setting[0]), fmt.Sprintf("GIT_CONFIG_VALUE_%d=%s", first+i, setting[1]))
	}
	return env
}
