version: "2"

linters:
  default: standard
  enable:
    - copyloopvar
    - depguard
    - errorlint
    - exhaustive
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
    exhaustive:
      default-signifies-exhaustive: true
      # Each reader of the events picks the few kinds that concern it.
      ignore-enum-types: spw\.EventKind$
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
        # Plain data.
        vocabulary:
          list-mode: lax
          files: ["**/internal/spw/**", "**/internal/config/**", "**/internal/model/**", "**/internal/ring/**", "**/internal/text/**", "!$test"]
          deny: [{pkg: github.com/spwemu/spwemu, desc: "see the layers in docs/architecture.md"}]
          allow:
            - github.com/spwemu/spwemu/internal/spw
            - github.com/spwemu/spwemu/internal/config
            - github.com/spwemu/spwemu/internal/model
            - github.com/spwemu/spwemu/internal/ring
            - github.com/spwemu/spwemu/internal/text
            - github.com/spwemu/spwemu/internal/protocol/signalling
        # No goroutine, channel, lock, wall clock or logger.
        machines:
          list-mode: strict
          files: ["**/port/**", "**/routercore/**", "**/nodecore/**", "**/faults/**", "**/internal/protocol/**", "!**/protocol/tokens/*", "!$test"]
          allow:
            - bytes$
            - cmp$
            - container/heap$
            - encoding/binary$
            - errors$
            - fmt$
            - iter$
            - maps$
            - math
            - slices$
            - strconv$
            - strings$
            - sync/atomic$
            - github.com/spwemu/spwemu/internal/spw
            - github.com/spwemu/spwemu/internal/config
            - github.com/spwemu/spwemu/internal/model
            - github.com/spwemu/spwemu/internal/ring
            - github.com/spwemu/spwemu/internal/protocol
            - github.com/spwemu/spwemu/port
            - github.com/spwemu/spwemu/routercore
        # What follows from a scenario without a run.
        plans:
          list-mode: lax
          files: ["**/internal/plan/**", "**/scenarios/**", "!$test"]
          deny: [{pkg: github.com/spwemu/spwemu, desc: "see the layers in docs/architecture.md"}]
          allow:
            - github.com/spwemu/spwemu/internal/spw
            - github.com/spwemu/spwemu/internal/config
            - github.com/spwemu/spwemu/internal/model
            - github.com/spwemu/spwemu/internal/ring
            - github.com/spwemu/spwemu/internal/text
            - github.com/spwemu/spwemu/internal/protocol
            - github.com/spwemu/spwemu/internal/plan
        # No checker is known to the model.
        engines:
          list-mode: lax
          files: ["**/internal/engine/**", "**/actors/**", "!$test"]
          deny: [{pkg: github.com/spwemu/spwemu, desc: "see the layers in docs/architecture.md"}]
          allow:
            - github.com/spwemu/spwemu/internal/spw
            - github.com/spwemu/spwemu/internal/config
            - github.com/spwemu/spwemu/internal/model
            - github.com/spwemu/spwemu/internal/ring
            - github.com/spwemu/spwemu/internal/text
            - github.com/spwemu/spwemu/internal/protocol
            - github.com/spwemu/spwemu/port
            - github.com/spwemu/spwemu/routercore
            - github.com/spwemu/spwemu/nodecore
            - github.com/spwemu/spwemu/faults
            - github.com/spwemu/spwemu/internal/plan
            - github.com/spwemu/spwemu/internal/engine
        # The checker shares no logic with the machines that it judges.
        judges:
          list-mode: lax
          files: ["**/internal/judge/**", "!$test"]
          deny: [{pkg: github.com/spwemu/spwemu, desc: "see the layers in docs/architecture.md"}]
          allow:
            - github.com/spwemu/spwemu/internal/spw
            - github.com/spwemu/spwemu/internal/config
            - github.com/spwemu/spwemu/internal/model
            - github.com/spwemu/spwemu/internal/ring
            - github.com/spwemu/spwemu/internal/text
            - github.com/spwemu/spwemu/internal/protocol/rmap
            - github.com/spwemu/spwemu/internal/protocol/signalling
            - github.com/spwemu/spwemu/internal/plan
            - github.com/spwemu/spwemu/internal/judge
        # A run is handed its engine.
        run:
          list-mode: lax
          files: ["**/internal/run/**", "!$test"]
          deny: [{pkg: github.com/spwemu/spwemu, desc: "see the layers in docs/architecture.md"}]
          allow:
            - github.com/spwemu/spwemu/internal/spw
            - github.com/spwemu/spwemu/internal/config
            - github.com/spwemu/spwemu/internal/model
            - github.com/spwemu/spwemu/internal/ring
            - github.com/spwemu/spwemu/internal/text
            - github.com/spwemu/spwemu/port
            - github.com/spwemu/spwemu/internal/plan
            - github.com/spwemu/spwemu/internal/engine
            - github.com/spwemu/spwemu/internal/judge
        # An output is handed data, and runs nothing.
        outputs:
          list-mode: lax
          files: ["**/internal/output/**", "!$test"]
          deny: [{pkg: github.com/spwemu/spwemu, desc: "see the layers in docs/architecture.md"}]
          allow:
            - github.com/spwemu/spwemu/internal/spw
            - github.com/spwemu/spwemu/internal/config
            - github.com/spwemu/spwemu/internal/model
            - github.com/spwemu/spwemu/internal/ring
            - github.com/spwemu/spwemu/internal/text
            - github.com/spwemu/spwemu/internal/protocol
            - github.com/spwemu/spwemu/port
            - github.com/spwemu/spwemu/internal/plan
            - github.com/spwemu/spwemu/internal/judge
            - github.com/spwemu/spwemu/internal/output
            - github.com/spwemu/spwemu/internal/pins/monitor
        # The Go API runs only inline, and so links no actor library.
        api:
          list-mode: lax
          files: ["${config-path}/*.go", "!$test"]
          deny: [{pkg: github.com/spwemu/spwemu/actors, desc: "see the layers in docs/architecture.md"}]
        # Only commands import these, and only tests import internal/dev.
        drivers:
          list-mode: lax
          files: ["**/internal/campaign/**", "**/internal/serve/**", "**/internal/pins/**", "**/bench/**", "!$test"]
          deny:
            - {pkg: github.com/spwemu/spwemu/internal/dev, desc: "see the layers in docs/architecture.md"}

formatters:
  enable: [gofmt]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
