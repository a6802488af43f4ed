# run and test need only Go. The other targets say what they need.
VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo development)
# Builds and tests share these settings, so that each package is compiled once.
export CGO_ENABLED = 0
export GOFLAGS := $(shell go env GOFLAGS) -trimpath
BUILD = go build -ldflags "-X github.com/lastmile/lastmile/internal/plumbing/version.release=$(VERSION)"
PYTHON = .venv/bin/python
SHARED ?= ../shared
CHROME ?= chromium

.PHONY: build run test test-checked lint test-tools bench bench-cases fuzz picture wheel dist

build:
	$(BUILD) -o bin/ ./cmd/lastmile

run: build
	bin/lastmile run la-ev-vs-bikes --out out

test:
	go test ./...

# The optimiser's tests again, asserting that every predicted change in cost is the real one.
test-checked:
	go test -tags checked ./optimize/...

.venv: requirements.txt
	python3 -m venv .venv && $(PYTHON) -m pip install --quiet -r requirements.txt && touch .venv

# Needs golangci-lint and Python 3.11.
lint: .venv
	go vet ./...
	golangci-lint run
	$(PYTHON) -m ruff check . && $(PYTHON) -m ruff format --check . && $(PYTHON) -m mypy

# The tests that use other programs: see docs/development.md.
test-tools: build .venv
	$(PYTHON) -m pytest

bench: build .venv
	$(PYTHON) bench/solvers.py --shared $(SHARED) $(ONLY)

bench-cases: build .venv
	$(PYTHON) bench/cases.py --shared $(SHARED) $(ONLY)

fuzz:
	go test ./internal/commands/vrplib -run - -fuzz FuzzReaders -fuzztime 1m
	go test ./scenario -run - -fuzz FuzzTables -fuzztime 1m
	go test ./scenario -run - -fuzz FuzzScenario -fuzztime 1m

# Needs Chromium. As root, add CHROME="chromium --no-sandbox".
picture: run
	$(CHROME) --headless --disable-background-networking --hide-scrollbars --window-size=1200,1440 \
		--screenshot=docs/report.png "file://$(CURDIR)/out/report.html"

# Building a wheel needs only hatchling, so it has an environment of its own.
.venv-wheel: requirements.txt
	python3 -m venv $@ && $@/bin/python -m pip install --quiet -c requirements.txt hatchling && touch $@

# These two need Python 3.11.
wheel: .venv-wheel
	rm -f dist/*.whl
	LASTMILE_VERSION=$(VERSION) .venv-wheel/bin/python -m hatchling build --target wheel

dist: .venv-wheel
	go run ./internal/plumbing/dist -python .venv-wheel/bin/python $(VERSION) $(TARGETS)
