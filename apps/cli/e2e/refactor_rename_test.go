package e2e_test

import (
	"os"
	"os/exec"
	"testing"
	"testing/fstest"
)

func TestRenamedGoModuleStillCompiles(t *testing.T) {
	t.Parallel()
	box := newSandbox(t, "filesystem")
	err := os.CopyFS(box.Dir, fstest.MapFS{
		"go.mod": {Data: []byte("module example.test/basket\n\ngo 1.22\n")},
		"baskets/basket.go": {Data: []byte(`package baskets

const BASKET_SIZE = 2

type Basket struct{ basketID, basketball int }

func NewBasket() *Basket { return &Basket{basketID: BASKET_SIZE} }
`)},
		"cmd/basket/main.go": {Data: []byte(`package main

import "example.test/basket/baskets"

func main() { var basket *baskets.Basket = baskets.NewBasket(); _ = basket }
`)},
	})
	if err != nil {
		t.Fatal(err)
	}
	if got := box.run("refactor", "rename", "--from", "basket", "--to", "GiftBox", "--path", ".", "--write"); got.Status != 0 {
		t.Fatal(got.Stdout)
	}
	build := exec.CommandContext(t.Context(), "go", "build", "-o", os.DevNull, "example.test/gift_box/cmd/gift_box")
	build.Dir, build.Env = box.Dir, append(os.Environ(), "GOWORK=off")
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
}
