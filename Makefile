# golangci-lint is looked for on PATH, then where `go install` puts it.
export PATH := $(PATH):$(or $(shell go env GOBIN),$(shell go env GOPATH)/bin)

# Property tests draw the same values each run. 0 picks a random seed.
export RAPID_SEED ?= 1
export RAPID_NOFAILFILE ?= true

# Relative, so that the checkout's own path may hold spaces.
MODULES = $(shell sed -n 's,^[[:space:]]*\(\./.*\),\1,p' go.work)
PACKAGES = $(addsuffix /...,$(MODULES))

.NOTPARALLEL:
.PHONY: build test soak lint demo bench tools standalone cross tidy

build:
	go build -o bin/ ./apps/cli/cmd/homeboy ./apps/action/cmd/homeboy-action

demo: build
	@scripts/demo.sh bin/homeboy

test: lint standalone cross
	scripts/run-tests.sh

# Without the race detector, which would make it several times slower.
soak: tools
	SOAK_POINTS=$${SOAK_POINTS:-200} go test -count=1 -timeout 30m -v -run '^TestSoak$$' ./apps/cli/e2e

lint: tools
	env golangci-lint run --allow-serial-runners $(PACKAGES)
	find . -name .git -prune -o -type f \( -name '*.sh' -o -path ./.ci/run \) -exec shellcheck -x {} +
	go tool wire diff ./apps/cli ./apps/action

bench: build
	@scripts/install-tools.sh bench
	@for script in bench/*.sh; do echo; "$$script" bin/homeboy || exit; done

tools:
	scripts/install-tools.sh test

# The workspace hides a requirement or a replacement that a go.mod lacks.
standalone:
	for module in $(MODULES); do (cd "$$module" && GOWORK=off go vet ./...) || exit; done

tidy:
	for module in $(MODULES); do (cd "$$module" && GOWORK=off go mod tidy) || exit; done

cross:
	GOOS=windows go build work
	GOOS=darwin go build work
