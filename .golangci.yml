version: "2"

linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - durationcheck
    - errname
    - errorlint
    - gocognit
    - gocritic
    - intrange
    - lll
    - makezero
    - misspell
    - modernize
    - nilerr
    - nolintlint
    - predeclared
    - revive
    - thelper
    - unconvert
    - unparam
    - usestdlibvars
    - usetesting
    - wastedassign
  settings:
    errcheck:
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln]
    gocognit:
      min-complexity: 25
    lll:
      line-length: 120
    nolintlint:
      require-explanation: true
      require-specific: true
    thelper:
      test: {name: false, begin: false}
      benchmark: {name: false, begin: false}
      tb: {name: false, begin: false}
      fuzz: {name: false, begin: false}
  exclusions:
    presets: [std-error-handling]
    rules:
      - linters: [revive]
        text: "exported: exported method .*\\.(Error|String|Unwrap) "

formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [github.com/caravan/caravan]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
