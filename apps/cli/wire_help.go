package cli

import (
	"github.com/google/wire"

	"homeboy/apps/cli/internal/helpcmd"
	"homeboy/docs"
)

var helpSet = wire.NewSet(manualPages, wire.Struct(new(helpcmd.Commands), "*"))

func manualPages() helpcmd.Pages { return docs.Pages() }
