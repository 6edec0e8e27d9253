# Only Go and make are needed. GMP and FLINT are used where their headers are installed.

GO ?= go
PROFILE ?= default
RESULTS ?= results/local
PLOTS ?= plots/local

# Prints yes if cgo is on and finds the header $(1), given the extra flags in $(2).
finds = $(shell [ "$$($(GO) env CGO_ENABLED)" = 1 ] && \
	$$($(GO) env CC) $$($(GO) env CGO_CPPFLAGS CGO_CFLAGS) $(2) -E -include $(1) -x c /dev/null >/dev/null 2>&1 && echo yes)

# Looks for a C library unless $(1) is no. Its header is $(2), and its name in Homebrew $(3). The compiler
# may not look in Homebrew's folder, and brew names one even if the library is not installed. The compiler
# reads CPATH and LIBRARY_PATH itself, so the user's CGO_ flags stay as they are.
define look-for
ifneq ($$($(1)),no)
$(1)_FOUND := $$(call finds,$(2),$$(BREW_FLAGS))
ifndef $(1)_FOUND
BREW := $$(shell brew --prefix $(3) 2>/dev/null)
$(1)_FOUND := $$(if $$(BREW),$$(call finds,$(2),$$(BREW_FLAGS) -I"$$(BREW)/include"))
ifdef $(1)_FOUND
BREW_FLAGS := $$(BREW_FLAGS) -I"$$(BREW)/include"
BREW_PREFIXES := $$(if $$(BREW_PREFIXES),$$(BREW_PREFIXES):)$$(BREW)
export CPATH := $$(if $$(CPATH),$$(CPATH):)$$(BREW)/include
export LIBRARY_PATH := $$(if $$(LIBRARY_PATH),$$(LIBRARY_PATH):)$$(BREW)/lib
endif
endif
endif
ifndef $(1)
$(1) := $$(if $$($(1)_FOUND),yes,no)
endif
endef
$(eval $(call look-for,GMP,gmp.h,gmp))
ifneq ($(GMP),yes) # FLINT is built on it
FLINT := no
endif
$(eval $(call look-for,FLINT,flint/fmpz.h,flint))
ALL_TAGS := $(strip $(TAGS) $(if $(filter yes,$(GMP)),gmp) $(if $(filter yes,$(FLINT)),flint))
# Windows starts a program only if its name ends in .exe, and dcled starts itself as a server.
DCLED := bin/dcled$(shell $(GO) env GOEXE)
COMMIT := $(shell git describe --always --abbrev=12 --dirty 2>/dev/null)
BUILD := -trimpath -ldflags "-X example.com/dcled/internal/measure/machine.commit=$(COMMIT) $(if $(BREW_PREFIXES),-X 'example.com/dcled/cli.libraryPrefixes=$(BREW_PREFIXES)')"
LINTER := github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0
PLATFORMS := linux-amd64 linux-arm64 darwin-amd64 darwin-arm64 windows-amd64 windows-arm64
# The example's files are listed by name, so that the output of building or running it is not packed.
PACKED := README.md CHANGELOG.md docs plots/reference results/reference $(wildcard experiments/*.toml examples/*.*) \
	$(wildcard $(addprefix examples/extend/,*.go *.c *.toml *.yml go.mod go.sum README.md))

# With -trimpath the tests share their compiled packages with the build. make lint does the vetting.
# Collecting garbage less often saves the tests and the linker a sixth of their time.
TEST := GOGC=400 $(GO) test -trimpath -vet=off
# Lists the packages of this module in which a Go file has a line that matches $(1).
packages-with = $(sort $(dir $(shell grep -rlE --include='*.go' --exclude-dir=asmgen --exclude-dir=examples '$(value $(1))' .)))
BUILD_LINE := ^//go:build.*(purego|gmp|flint)
GO_STATEMENT := (^|[{;])[[:space:]]*go [[:alnum:]]|\.Go\(
# The one test that starts its own program again is skipped, since the emulator could not follow it.
EMULATED := -short -skip TestRunFailsTheTest
# Those of the library's packages whose tests build for 32 bits.
NARROW := ./field/... $(addprefix ./schemes/,dcled dsdcled masked poly schemetest vdcled) ./internal/schemes/... ./results

.PHONY: help reproduce test test-portable test-race test-all build backends regress regress-trial repeatability lint compatible generate dist clean gmp-notice

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "make %-14s %s\n", $$1, $$2 }' Makefile

reproduce: build ## Measure, then write Table 1, the plots and the report (PROFILE=quick|default|survey|full|FILE.toml)
	$(DCLED) reproduce --profile "$(PROFILE)" --results "$(RESULTS)" --plots "$(PLOTS)"

test: gmp-notice ## Run the tests, without those that only repeat others
	$(TEST) -short -tags "$(ALL_TAGS)" ./...

test-portable: ## Run the tests of the code that differs without GMP, cgo and assembly
	CGO_ENABLED=0 $(TEST) -short -tags purego $(filter-out ./catalog/,$(call packages-with,BUILD_LINE))
	CGO_ENABLED=0 $(TEST) -short -tags purego -run 'TestConformance$$|TestAuto|TestKnown' ./catalog

# The detector makes code ten times slower, so it skips what runs on one goroutine. Left to itself, it
# would also make each process linger for a second.
test-race: export GORACE = atexit_sleep_ms=0
test-race: ## Run the tests of the code with goroutines under the race detector
	$(TEST) -short -race -tags "$(ALL_TAGS)" -skip 'TestScripts/(bench|compare|list|outsider|report|screen|selftest|sweep|usage)$$' \
		$(filter-out ./internal/cmd/%,$(call packages-with,GO_STATEMENT))
	$(TEST) -short -race -tags "$(ALL_TAGS)" -run 'TestBackends/./concurrent|TestThreads/concurrent|TestConformance/./././concurrent' ./catalog

test-all: gmp-notice ## Run every scheme on every back end, also without assembly and on emulated processors (needs qemu-user)
	$(TEST) -timeout 30m -tags "$(ALL_TAGS)" ./...
	CGO_ENABLED=0 $(TEST) -timeout 30m -tags purego ./...
	CGO_ENABLED=0 GOARCH=arm64 $(TEST) -timeout 60m $(EMULATED) -exec qemu-aarch64 $(NARROW) ./schemes ./baseline/... ./catalog ./internal/measure/quiet ./internal/measure/timing
	CGO_ENABLED=0 GOARCH=arm $(TEST) -timeout 30m $(EMULATED) -exec qemu-arm $(NARROW)

build: gmp-notice ## Build bin/dcled (GMP=no or FLINT=no leaves that out, TAGS=purego the assembly)
	$(GO) build $(BUILD) -tags "$(ALL_TAGS)" -o $(DCLED) ./cmd/dcled

backends: build ## Rank every available back end, and say what bounds the fastest (3 min)
	$(DCLED) reproduce --profile backends --results "$(RESULTS)/backends" --plots "$(PLOTS)/backends"

repeatability: build ## Measure several times and print how well the runs agree (15 min; TRIAL_FLAGS=--help)
	$(GO) run ./internal/cmd/repeatability --dcled $(DCLED) --results "$(RESULTS)/repeatability" $(TRIAL_FLAGS)

# The gate exits 1 for a regression, 2 for an error and 3 for noise, but make turns every failure into 2.
# The exception is question mode, where make 4 or later passes on a 1 from a recipe marked +.
# Such a recipe also runs under make -n, so it is not marked in that case.
# The gate gets no MAKEFLAGS, since a make in its --prepare would do nothing in question mode.
ifeq ($(MAKECMDGOALS)$(findstring n,$(firstword -$(MAKEFLAGS))),regress)
MAKEFLAGS += --question
ALWAYS := +
endif
regress: ## Run dcled gate check BASE=<git ref> on the working tree (flags go in GATE_FLAGS)
	$(ALWAYS)@rm -f results/local/regress.md
	$(ALWAYS)@[ -n "$(BASE)" ] || { echo "usage: make regress BASE=<git ref>" >&2; exit 2; }
	$(ALWAYS)@$(GO) build $(BUILD) -tags "$(ALL_TAGS)" -o $(DCLED) ./cmd/dcled || exit 2
	$(ALWAYS)@MAKEFLAGS= $(DCLED) gate check $(GATE_FLAGS) -- "$(BASE)"

regress-trial: build ## Measure the gate itself, on harmless edits and planted slowdowns (TRIALS picks some)
	bash internal/gate/trial/trial.sh $(TRIALS)

lint: ## Run gofmt and golangci-lint, which includes go vet, on all code, and actionlint
	@files=$$(gofmt -l .) && [ -z "$$files" ] || { echo "not formatted: $$files" >&2; exit 1; }
	GOBIN="$(CURDIR)/bin" $(GO) install $(LINTER)
	GOBIN="$(CURDIR)/bin" $(GO) install github.com/rhysd/actionlint/cmd/actionlint@v1.7.12
	bin/actionlint .github/workflows/*.yml examples/extend/gate.yml
	bin/golangci-lint run --build-tags "$(ALL_TAGS)"
	CGO_ENABLED=0 bin/golangci-lint run --build-tags purego $(call packages-with,BUILD_LINE)
	for module in internal/asmgen examples/extend; do (cd $$module && ../../bin/golangci-lint run) || exit; done

compatible: ## Check the Go API, the commands and the flags against the last release
	GO="$(GO)" bash .ci/compatible

generate: ## Regenerate the assembly
	$(GO) -C internal/asmgen generate

dist: ## Build archives and checksums for Linux, macOS and Windows in dist/
	rm -rf dist
	for platform in $(PLATFORMS); do \
		CGO_ENABLED=0 GOOS=$${platform%-*} GOARCH=$${platform#*-} $(GO) build $(BUILD) -o dist/dcled-$$platform/ ./cmd/dcled || exit; \
	done
	$(GO) run ./internal/cmd/pack dist $(PACKED)

clean: ## Remove what was built; results stay
	rm -rf bin dist

gmp-notice:
ifneq ($(GMP),yes)
	@echo "GMP is not used (it needs cgo and libgmp-dev; gmp-devel on Fedora, gmp in Homebrew): carrying on with math/big." >&2
endif
