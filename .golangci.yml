version: "2"

linters:
  default: standard
  enable:
    - copyloopvar
    - depguard
    - errorlint
    - gocognit
    - gocritic
    - intrange
    - misspell
    - nilerr
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usetesting
  settings:
    gocognit:
      min-complexity: 30
    nolintlint:
      require-explanation: true
      require-specific: true
    errcheck:
      # Commands print through a writer that keeps its first error.
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln]
    depguard:
      rules:
        machines:
          list-mode: strict
          files: ["**/port/*.go", "**/routercore/*.go", "**/nodecore/*.go", "**/faults/*.go", "**/internal/protocol/isr/*.go", "**/internal/protocol/packet/*.go", "**/internal/protocol/rmap/*.go", "**/internal/protocol/timecode/*.go", "**/internal/protocol/signalling/*.go", "!$test"]
          allow:
            - bytes$
            - cmp$
            - encoding/binary$
            - errors$
            - fmt$
            - iter$
            - math
            - slices$
            - strconv$
            - strings$
            - sync/atomic$
            - github.com/spwemu/spwemu/port$
            - github.com/spwemu/spwemu/internal/config$
            - github.com/spwemu/spwemu/internal/model$
            - github.com/spwemu/spwemu/internal/protocol/isr$
            - github.com/spwemu/spwemu/internal/protocol/packet$
            - github.com/spwemu/spwemu/internal/ring$
            - github.com/spwemu/spwemu/internal/protocol/rmap$
            - github.com/spwemu/spwemu/internal/protocol/timecode$
            - github.com/spwemu/spwemu/internal/protocol/signalling$
            - github.com/spwemu/spwemu/internal/spw$
        engines:
          list-mode: lax
          files: ["**/actors/*.go", "!$test"]
          deny:
            - {pkg: github.com/spwemu/spwemu/internal/judge/check, desc: no checker is known to the model}
            - {pkg: github.com/spwemu/spwemu/scenarios, desc: engines take a resolved scenario}
        observers:
          list-mode: lax
          files: ["**/scenarios/*.go", "**/internal/judge/check/*.go", "**/internal/plan/timing/*.go", "**/internal/plan/routing/*.go", "!$test"]
          deny:
            - {pkg: github.com/spwemu/spwemu/actors, desc: this package knows no engine}
            - {pkg: github.com/spwemu/spwemu/routercore, desc: this package knows no machine}
            - {pkg: github.com/spwemu/spwemu/nodecore, desc: this package knows no machine}

formatters:
  enable: [gofmt]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
