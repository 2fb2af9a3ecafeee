package cli

import (
	"github.com/google/wire"

	"homeboy/apps/cli/internal/helpcmd"
	"homeboy/docs"
	"homeboy/domain/doctool"
)

var helpSet = wire.NewSet(manualPages, wire.Struct(new(doctool.Service), "*"), wire.Struct(new(helpcmd.Commands), "*"))

func manualPages() helpcmd.Pages { return docs.Pages() }
