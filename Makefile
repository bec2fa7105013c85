# build, test, thorough and fuzz need only Go. The race detector needs a C compiler too.

LINT_VERSION := 2.12.2
LINT := .tools/golangci-lint-$(LINT_VERSION)/golangci-lint
FUZZ_TIME ?= 30s
MUTANTS ?= 1

.PHONY: build test race race-concurrent free-soak thorough lint lint-version fuzz mutants isr-race compare dist clean

build:
	go build -o spwemu ./cmd/spwemu

test:
	go test ./...

race: free-soak
	go test -race -timeout 40m ./...

# The tests of code that starts goroutines. The others take ten times as long
# under the detector, and give it nothing to find.
race-concurrent: free-soak
	go test -race . ./actors ./internal/run ./internal/campaign ./internal/campaign/folder ./internal/serve/... ./internal/pins/sim
	go test -race -run 'FreeEngine|EveryEngine|RaceReport|ChangesARun$$/usual' ./internal/dev/conformance ./internal/campaign/soak

free-soak:
	go run -race ./cmd/spwemu soak internal/dev/mutants/testdata/interrupts.yaml --engine free --for 8s
	go run -race ./cmd/spwemu soak internal/dev/mutants/testdata/packets.yaml --engine free --for 8s

# Plants bugs in a copy of the cores, one at a time, and prints what caught each.
# MUTANTS=few plants only some.
mutants:
	SPWEMU_MUTANTS=$(MUTANTS) go test -count=1 -v -timeout 60m -run 'FindsNothing|IsCaught' ./internal/dev/mutants

# The property tests at their full counts.
thorough:
	SPWEMU_THOROUGH=1 go test -timeout 60m ./...

lint: $(LINT)
	go vet ./...
	$(LINT) run ./...

$(LINT):
	GOBIN="$(CURDIR)/$(@D)" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v$(LINT_VERSION)

lint-version:
	@echo $(LINT_VERSION)

fuzz:
	go test ./port -run '^$$' -fuzz FuzzDecoderAcceptsOnlyTrueBits -fuzztime $(FUZZ_TIME)
	go test ./port -run '^$$' -fuzz FuzzOneFlipNeverForgesASymbol -fuzztime $(FUZZ_TIME)
	go test ./scenarios -run '^$$' -fuzz FuzzScenario -fuzztime $(FUZZ_TIME)
	go test ./internal/protocol/rmap -run '^$$' -fuzz FuzzPacket -fuzztime $(FUZZ_TIME)
	go test ./internal/pins/capture -run '^$$' -fuzz FuzzVCD -fuzztime $(FUZZ_TIME)
	go test ./internal/pins/capture -run '^$$' -fuzz FuzzCSV -fuzztime $(FUZZ_TIME)
	go test ./internal/pins/monitor -run '^$$' -fuzz FuzzLevels -fuzztime $(FUZZ_TIME)

# Prints the race detector's report on a router with the non_atomic_isr quirk.
isr-race:
	go test -race -count=1 -v -run '^TestNonAtomicISRDrawsARaceReport$$' ./internal/dev/conformance

# The emulator against the SystemC baseline. It needs g++ and libsystemc-dev.
compare:
	go run ./bench/compare

# Release archives for Linux, macOS and Windows.
dist:
	go run ./internal/dev/dist

clean:
	rm -rf spwemu dist .tools
