version: "2"
linters:
  default: standard
  enable:
    [bodyclose, errorlint, gocritic, gosec, lll, misspell, noctx, nolintlint, revive, unconvert, unparam, usetesting]
  settings:
    gocritic:
      disable-all: true
      enabled-checks: [ruleguard]
      settings:
        ruleguard:
          failOn: all
          rules: ${base-path}/internal/plumbing/lintrules/rules.go
    lll:
      line-length: 120
      tab-width: 4
    misspell:
      locale: UK
      ignore-rules: [optimize, reoptimize, color, colors, center, license]
    gosec:
      excludes:
        - G115 # the search packs indexes into small integers, and sizes are bounded where they are read
        - G304 # reading the files that the user names is the program's job
        - G703 # likewise
        - G404 # random numbers must be repeatable, not secret
        - G602 # it cannot follow the bounds of the hot loops
  exclusions:
    rules:
      - path: _test\.go
        linters: [gosec]
        text: G204|G702 # tests run the program under test
formatters:
  enable: [gofmt]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
