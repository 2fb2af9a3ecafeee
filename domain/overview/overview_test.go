package overview

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"homeboy/domain/deploy"
	"homeboy/domain/deploy/proof"
	"homeboy/domain/target"
)

func TestASiteIsHealthyOnlyIfSomethingShowsIt(t *testing.T) {
	passed, skipped := deploy.SiteCheck{Check: "home", Outcome: proof.Passed}, deploy.SiteCheck{Check: "load", Outcome: proof.Skipped}
	for name, one := range map[string]struct {
		checks  []deploy.SiteCheck
		err     error
		healthy bool
	}{
		"one passed":         {[]deploy.SiteCheck{skipped, passed}, nil, true},
		"no checks":          {nil, nil, false},
		"only a certificate": {[]deploy.SiteCheck{skipped, {Check: deploy.CertificateCheck, Outcome: proof.Passed}}, nil, false},
		"a bad certificate":  {[]deploy.SiteCheck{passed, {Check: deploy.CertificateCheck, Outcome: proof.Failed}}, nil, false},
		"cut off":            {[]deploy.SiteCheck{passed}, errors.New("lost"), false},
	} {
		if got := judgeHealth("site", one.checks, one.err); got.Healthy != one.healthy {
			t.Errorf("%s: %+v", name, got)
		}
	}
}

func TestAListingIsWholeOnlyIfItSaysSo(t *testing.T) {
	const item = `homeboy:item {"kind":"plugin","name":"a"}` + "\r\n"
	for output, problem := range map[string]string{
		"noise\n" + item + "homeboy:done\n":        "",
		item + "Killed":                            "ended early, with exit status 0: Killed",
		item + "homeboy:item {\nhomeboy:done":      "not JSON",
		item + "homeboy:error no db\nhomeboy:done": "no db",
	} {
		said := parseListing(target.Output{Stdout: output})
		if len(said.items) != 1 || (said.problem == "") != (problem == "") || !strings.Contains(said.problem, problem) {
			t.Errorf("%q gave %+v", output, said)
		}
	}
}

func TestOnlyAnEarlierVersionLags(t *testing.T) {
	var inventory FleetInventory
	for _, version := range []string{"trunk", "1.9", "", "1.10", "1.10.0", "1.10-beta1"} {
		inventory.Projects = append(inventory.Projects, ProjectInventory{Items: []Item{{Kind: "plugin", Name: "a", Version: version}, {Kind: "theme", Name: "a", Version: "0.1"}}})
	}
	inventory.markLagging()
	var got []string
	for _, one := range inventory.Holdings() {
		got = append(got, one.Version+"<"+one.Newest)
	}
	if want := "[1.10< 1.10.0< 1.10-beta1<1.10 1.9<1.10 trunk< < 0.1<]"; fmt.Sprint(got) != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
