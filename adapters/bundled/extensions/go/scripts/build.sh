#!/usr/bin/env bash
# Compiles every package, and leaves the programs in a folder.
# shellcheck source-path=SCRIPTDIR source=../../../shared/build.sh
. "$(dirname "$0")/shared/build.sh"

need go "See https://go.dev/doc/install."
programs=$(go list -f '{{if eq .Name "main"}}{{.ImportPath}}{{end}}' ./...)
if [ -z "$programs" ]; then
	go build ./...
	say "There is no main package, so there is no artifact."
	exit
fi
go build -o "$SCRATCH/programs/" ./...
mv "$SCRATCH/programs" "$artifact"
echo "Built $artifact"
