package workspacecmd_test

import (
	"os"
	"path/filepath"
	"testing"

	"homeboy/adapters/boltstore"
	"homeboy/adapters/extstore"
	"homeboy/adapters/fsstore"
	"homeboy/adapters/localfs"
	"homeboy/adapters/process"
	"homeboy/domain/catalog/workspace"
	"homeboy/ports"
	"homeboy/ports/storetest"
)

func TestTheWorkspaceReadsLikeAStoreOnEveryBackEnd(t *testing.T) {
	script, err := filepath.Abs("../../../../adapters/extstore/testdata/store.pl")
	if err != nil {
		t.Fatal(err)
	}
	for name, open := range map[string]func(ports.Workstation) ports.Store{
		"filesystem": func(station ports.Workstation) ports.Store { return fsstore.New(station) },
		"bolt":       func(station ports.Workstation) ports.Store { return boltstore.New(station) },
		"extension": func(station ports.Workstation) ports.Store {
			return extstore.New(station, process.New(station), ports.StoreScript{Name: "vault", Process: ports.Process{
				Args: []string{"perl", script}, Dir: station.WorkDir, Env: []string{"DATA=" + filepath.Join(station.WorkDir, "data")},
			}})
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			station := ports.Workstation{WorkDir: t.TempDir(), Env: []string{"PATH=" + os.Getenv("PATH"), "HOMEBOY_WORKSPACE=team.json"}}
			own := storetest.New(t, func(dir string) ports.Store {
				station.ConfigDir = dir
				return open(station)
			})
			own.Write("b", `{"v":2}`, "both", `{}`)
			text := `{"format": 1, "components": {"c": {"v": 3}, "both": {}, "a": {"v": 1}}}`
			own.Must(os.WriteFile(station.Abs("team.json"), []byte(text), 0o600))

			wrapped := workspace.NewStore(own.Store, localfs.New(station), station)
			storetest.Reading(t, wrapped, "a", `{"v":1}`, "b", `{"v":2}`, "both", `{}`, "c", `{"v":3}`)
			for _, write := range []func(ports.Transaction) error{
				func(tx ports.Transaction) error { return tx.Put(ports.KindComponent, "a", []byte(`{}`)) },
				func(tx ports.Transaction) error { return tx.Delete(ports.KindComponent, "a") },
			} {
				if wrapped.Update(t.Context(), write) == nil {
					t.Error("a record of the workspace was written")
				}
			}
			own.Holds("b", `{"v":2}`, "both", `{}`)
		})
	}
}
