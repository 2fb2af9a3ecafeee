version: "2"

run:
  relative-path-mode: cfg

formatters:
  enable: [gofumpt]
  settings:
    gofumpt:
      module-path: homeboy

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

linters:
  default: standard
  enable:
    - bidichk
    - bodyclose
    - copyloopvar
    - depguard
    - dupl
    - durationcheck
    - errname
    - errorlint
    - exhaustive
    - forbidigo
    - funlen
    - gocheckcompilerdirectives
    - gochecknoglobals
    - gochecknoinits
    - gocognit
    - gocritic
    - intrange
    - makezero
    - modernize
    - nilerr
    - nolintlint
    - reassign
    - revive
    - thelper
    - unconvert
    - unparam
    - usestdlibvars
    - usetesting
    - wastedassign

  settings:
    depguard:
      rules:
        ports:
          files: ["**/ports/**"]
          deny:
            - {pkg: homeboy/domain, desc: ports import nothing of ours}
            - {pkg: homeboy/adapters, desc: ports import nothing of ours}
            - {pkg: homeboy/apps, desc: ports import nothing of ours}
            - {pkg: homeboy/docs, desc: ports import nothing of ours}
        domain:
          files: ["**/domain/**"]
          deny:
            - {pkg: homeboy/adapters, desc: the domain knows only ports}
            - {pkg: homeboy/apps, desc: the domain knows only ports}
            - {pkg: homeboy/docs, desc: the domain is handed the manual}
            - {pkg: github.com/spf13, desc: command lines belong to the apps}
            - {pkg: github.com/google/wire, desc: wiring belongs to the apps}
        domain-io:
          files: ["**/domain/**", "!$test"]
          deny:
            - {pkg: os, desc: "the domain does no I/O: use a port"}
            - {pkg: net$, desc: "the domain does no I/O: use a port"}
            - {pkg: net/http, desc: "the domain does no I/O: use a port"}
            - {pkg: io/ioutil, desc: "the domain does no I/O: use a port"}
            - {pkg: log, desc: "the domain does no I/O: use ports.Reporter"}
            - {pkg: syscall, desc: "the domain does no I/O: use a port"}
            - {pkg: database/sql, desc: "the domain does no I/O: use a port"}
            - {pkg: golang.org/x/sys, desc: "the domain does no I/O: use a port"}
            - {pkg: golang.org/x/term, desc: "the domain does no I/O: use a port"}
        adapters:
          files: ["**/adapters/**"]
          deny:
            - {pkg: homeboy/domain, desc: adapters know only ports}
            - {pkg: homeboy/apps, desc: adapters know only ports}
        cli:
          files: ["**/apps/cli/**"]
          deny:
            - {pkg: homeboy/apps/action, desc: "the action uses the CLI, not the reverse"}
        commands:
          files: ["**/apps/cli/internal/**", "!$test"]
          deny:
            - {pkg: homeboy/adapters, desc: only the injector names adapters}
    errcheck:
      # Closing what was only read cannot lose anything.
      exclude-functions: [(io.ReadCloser).Close, (io/fs.File).Close, (homeboy/ports.File).Close, (*io.PipeReader).Close]
    exhaustive:
      default-signifies-exhaustive: true
    forbidigo:
      analyze-types: true
      forbid:
        - pattern: ^(fmt\.Print(|f|ln)|print|println)$
          msg: standard output belongs to the envelope
        - pattern: ^testing\.(T|B|F|TB)\.Skip
          msg: a missing tool is a failure; add it to scripts/install-tools.sh
        - pattern: ^filepath\.(Abs|EvalSymlinks|Glob|Walk|WalkDir)$
          msg: the domain does no I/O
    funlen:
      lines: 60
      statements: 40
    gocognit:
      min-complexity: 20
    nolintlint:
      require-explanation: true
      require-specific: true
    revive:
      enable-default-rules: true
      rules:
        - name: file-length-limit
          arguments: [{max: 400}]

  exclusions:
    rules:
      - path-except: ^domain/
        text: the domain does no I/O
        linters: [forbidigo]
      - path: _test\.go$
        text: the domain does no I/O
        linters: [forbidigo]
      # Tables of cases are long by nature.
      - path: _test\.go$
        linters: [dupl, funlen, gocognit, unparam]
      # A provider set has to be a variable, which only the wire tool reads.
      - path: ^apps/.*/wire[a-z_]*\.go$
        linters: [gochecknoglobals, unused]
