//go:build !darwin && !windows

package keychain

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/godbus/dbus/v5"
	secretservice "github.com/zalando/go-keyring/secret_service"

	"homeboy/ports"
)

// checkSession makes sure that a bus is running. Without one, go-keyring would
// start a bus that outlives us.
func checkSession(ctx context.Context, workstation ports.Workstation) error {
	if workstation.Getenv("DBUS_SESSION_BUS_ADDRESS") == "" {
		runtimeDir := cmp.Or(workstation.Getenv("XDG_RUNTIME_DIR"), fmt.Sprintf("/run/user/%d", os.Getuid()))
		if _, err := os.Stat(filepath.Join(runtimeDir, "bus")); err != nil {
			return errors.New("there is no D-Bus session")
		}
	}
	bus, err := dbus.SessionBusPrivateNoAutoStartup(dbus.WithContext(ctx))
	if err != nil {
		return fmt.Errorf("there is no D-Bus session: %w", err)
	}
	return bus.Close()
}

// listNames searches the collection that go-keyring uses, by its attributes.
func listNames(context.Context) ([]string, error) {
	secrets, err := secretservice.NewSecretService()
	if err != nil {
		return nil, err
	}
	collection := secrets.GetLoginCollection()
	// A locked collection shows only hashes of its attributes.
	if err := secrets.Unlock(collection.Path()); err != nil {
		return nil, err
	}
	items, err := secrets.SearchItems(collection, map[string]string{"service": service})
	if err != nil {
		return nil, err
	}
	var names []string
	for _, item := range items {
		var attributes map[string]string
		err := secrets.Object(collection.Destination(), item).StoreProperty("org.freedesktop.Secret.Item.Attributes", &attributes)
		if err != nil {
			return nil, err
		}
		if name, named := attributes["username"]; named {
			names = append(names, name)
		}
	}
	return names, nil
}
