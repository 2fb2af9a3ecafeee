# golangci-lint is looked for on PATH, then where `go install` puts it.
export PATH := $(PATH):$(or $(shell go env GOBIN),$(shell go env GOPATH)/bin)

# Property tests draw the same values each run. 0 picks a random seed.
export RAPID_SEED ?= 1
export RAPID_NOFAILFILE ?= true

# Relative, so that the checkout's own path may hold spaces.
MODULES = $(shell sed -n 's,^[[:space:]]*\(\./.*\),\1,p' go.work)
PACKAGES = $(addsuffix /...,$(MODULES))

# A server gets these as one program, so shellcheck reads them as one.
HOST_SCRIPTS = domain/target/scripts

# VERSION replaces the one in the source. REPOSITORY, written OWNER/NAME, is
# where `homeboy upgrade` looks unless the user's settings say otherwise.
VERSION =
REPOSITORY =
PREFIX ?= /usr/local
export STAMP = $(strip $(if $(VERSION),-X homeboy/apps/cli.Version=$(VERSION:v%=%)) $(if $(REPOSITORY),-X homeboy/apps/cli.upgradeRepository=$(REPOSITORY)))
export PREFIX DESTDIR REPOSITORY WINDOWS

.NOTPARALLEL:
.PHONY: build test soak lint demo bench tools standalone cross tidy
.PHONY: extras install dist dist-index dist-check

build:
	go build -ldflags "$$STAMP" -o bin/ ./apps/cli/cmd/homeboy ./apps/action/cmd/homeboy-action

# Man pages and completions, in bin/share.
extras: build
	go build -ldflags "$$STAMP" -o bin/ ./apps/cli/cmd/homeboy-package
	rm -rf bin/share
	bin/homeboy-package extras bin/share

install: extras
	scripts/install.sh

dist: extras
	scripts/dist.sh

# Run again once dist/ also holds the archives of other machines.
dist-index: extras
	scripts/dist-index.sh

dist-check: dist
	scripts/dist-check.sh

demo: build
	@scripts/demo.sh bin/homeboy

test: lint standalone
	scripts/run-tests.sh

# Without the race detector, which would make it several times slower.
soak: tools
	SOAK_POINTS=$${SOAK_POINTS:-200} MODEL_STEPS=$${MODEL_STEPS:-1000} go test -count=1 -timeout 90m -v -run '^Test(Soak|Model)$$' ./apps/cli/e2e
	HEALTHY_DEPLOYS=$${HEALTHY_DEPLOYS:-200} go test -count=1 -timeout 90m -v -run '^TestHealthyDeploysUnderTraffic$$' ./apps/cli/e2e
	RESTORE_POINTS=$${RESTORE_POINTS:-50} go test -count=1 -timeout 90m -v -run '^TestRestoreSoak$$' ./apps/cli/e2e

lint: tools
	env golangci-lint run --allow-serial-runners $(PACKAGES)
	find . \( -name .git -o -path ./$(HOST_SCRIPTS) \) -prune -o -type f \( -name '*.sh' -o -path ./.ci/run \) -exec shellcheck -x {} +
	cat $(HOST_SCRIPTS)/session.sh $(filter-out %/session.sh,$(wildcard $(HOST_SCRIPTS)/*.sh)) | shellcheck -
	env actionlint .github/workflows/*.yml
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
