package workstation

import (
	"testing"

	"homeboy/ports"
)

func TestFoldersComeFromTheGivenEnvironment(t *testing.T) {
	for _, c := range []struct {
		env  []string
		want [3]string
	}{
		{nil, [3]string{"/h/.config/homeboy", "/h/.cache/homeboy", "/h/.local/share/homeboy"}},
		{
			[]string{"XDG_CONFIG_HOME=/x", "XDG_CACHE_HOME=/c", "XDG_DATA_HOME=relative"},
			[3]string{"/h/.config/homeboy", "/c/homeboy", "/h/.local/share/homeboy"},
		},
		{[]string{"HOMEBOY_CONFIG_DIR=conf"}, [3]string{"/w/conf", "/h/.cache/homeboy", "/h/.local/share/homeboy"}},
		{[]string{"HOMEBOY_CONFIG_DIR=~/conf", "HOME=/b"}, [3]string{"/b/conf", "/b/.cache/homeboy", "/b/.local/share/homeboy"}},
	} {
		station, err := Detect(append([]string{"HOME=/h", "USER=ann"}, c.env...), "/w")
		if got := [3]string{station.ConfigDir, station.CacheDir, station.DataDir}; err != nil || got != c.want || station.User != "ann" {
			t.Errorf("%q gives %+v, %v", c.env, station, err)
		}
	}
}

func TestWindowsKeepsConfigInAppData(t *testing.T) {
	if config, _, _ := folders(ports.Workstation{Home: "/h", Env: []string{"APPDATA=/roaming"}}, "windows"); config != "/roaming/homeboy" {
		t.Errorf("config folder = %s", config)
	}
}
