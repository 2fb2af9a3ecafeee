#!/usr/bin/env bash
# Lints with gofmt and go vet.
# shellcheck source-path=SCRIPTDIR source=../../../shared/lint.sh
. "$(dirname "$0")/shared/lint.sh"

need go "See https://go.dev/doc/install."
need gofmt "It comes with Go."
select_files '\.go$' '*/testdata' '*/_*'

unformatted() { with_files gofmt -l 2>&1 | run_awk findings.awk tool=gofmt; }
vet() { go vet -json ./... 2>&1 | run_awk findings.awk tool=vet; }

if fixing_everything && should_run_step gofmt; then
	if [ -n "$HOMEBOY_ERRORS_ONLY" ]; then
		say "Only formatting can be fixed, and --errors-only leaves that alone."
	else
		fix gofmt with_files gofmt -w
	fi
fi
check gofmt unformatted
check vet vet
finish_lint
