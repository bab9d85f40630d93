version: "2"

run:
  allow-parallel-runners: true

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [manyways]

linters:
  default: standard
  enable:
    - bidichk
    - copyloopvar
    - depguard
    - dupl
    - durationcheck
    - errname
    - errorlint
    - forbidigo
    - gocognit
    - gocritic
    - intrange
    - modernize
    - nilerr
    - nolintlint
    - revive
    - rowserrcheck
    - sqlclosecheck
    - testableexamples
    - unconvert
    - unparam
    - usetesting
    - wastedassign
  settings:
    depguard:
      rules:
        library:
          files: ["**/pkg/**", "!$test"]
          deny:
            - { pkg: manyways/msgs, desc: pkg/ knows no ROS }
            - { pkg: manyways/internal/bus, desc: pkg/ knows no ROS }
            - { pkg: manyways/nodes, desc: "imports point one way: cmd, nodes, pkg" }
        robot:
          files: ["**/nodes/**", "**/pkg/**", "!$test"]
          deny:
            - { pkg: manyways/internal/sim, desc: a robot knows nothing of the simulator }
            - { pkg: manyways/internal/crowd, desc: a robot knows nothing of the simulator }
            - { pkg: manyways/internal/scenario, desc: a robot knows nothing of the simulator }
            - { pkg: manyways/internal/gazebo, desc: a robot knows nothing of the simulator }
        product:
          files: ["!$test"]
          deny:
            - { pkg: manyways/internal/testkit, desc: it is for tests }
    errcheck:
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln]
    forbidigo:
      forbid:
        - { pattern: '^time\.(Now|Since|Until|Sleep|After|Tick|NewTimer|NewTicker)$', msg: a node takes its time from the bus }
    gocognit:
      min-complexity: 25
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    presets: [std-error-handling]
    rules:
      - { linters: [forbidigo], path-except: ^nodes/ }
      - { linters: [forbidigo, gocognit], path: _test\.go$ }
      # The interface documents it, once for all messages.
      - { linters: [revive], text: 'method \w+\.TypeName should have comment' }
      # It sees the pointer checks that cgo writes.
      - { linters: [gocritic], path: ^internal/rcl/, text: dupSubExpr }
