version: "2"
linters:
  default: standard
  enable: [depguard, errorlint, forbidigo, misspell, revive, unconvert, unparam]
  settings:
    forbidigo:
      forbid:
        - {pattern: '^rapid\.(Make)?Check$', msg: "call seeded.Check, so that every run draws the same cases"}
    depguard:
      # Imports point down the list in docs/maintaining.md. Each rule names the folders above its own.
      rules:
        data:
          files: ["**/internal/data/**", "!$test"]
          deny:
            - {pkg: example.com/dcled/internal/gate}
        measure:
          files: ["**/internal/measure/**", "!$test"]
          deny:
            - {pkg: example.com/dcled/internal/gate}
            - {pkg: example.com/dcled/internal/data}
        paper:
          files: ["**/internal/paper/**", "!$test"]
          deny:
            - {pkg: example.com/dcled/internal/gate}
            - {pkg: example.com/dcled/internal/data}
            - {pkg: example.com/dcled/internal/measure}
        report:
          files: ["**/internal/report/**", "!$test"]
          deny:
            - {pkg: example.com/dcled/internal/gate}
            - {pkg: example.com/dcled/internal/data}
            - {pkg: example.com/dcled/internal/measure}
            - {pkg: example.com/dcled/internal/paper}
        render:
          files: ["**/internal/render/**", "!$test"]
          deny:
            - {pkg: example.com/dcled/internal/gate}
            - {pkg: example.com/dcled/internal/data}
            - {pkg: example.com/dcled/internal/measure}
            - {pkg: example.com/dcled/internal/paper}
            - {pkg: example.com/dcled/internal/report}
        stats:
          files: ["**/internal/stats/**", "!$test"]
          deny:
            - {pkg: example.com/dcled/internal/gate}
            - {pkg: example.com/dcled/internal/data}
            - {pkg: example.com/dcled/internal/measure}
            - {pkg: example.com/dcled/internal/paper}
            - {pkg: example.com/dcled/internal/report}
            - {pkg: example.com/dcled/internal/render}
        server:
          files: ["**/internal/server/**", "!$test"]
          deny:
            - {pkg: example.com/dcled/internal/gate}
            - {pkg: example.com/dcled/internal/data}
            - {pkg: example.com/dcled/internal/measure}
            - {pkg: example.com/dcled/internal/paper}
            - {pkg: example.com/dcled/internal/report}
            - {pkg: example.com/dcled/internal/render}
            - {pkg: example.com/dcled/internal/stats}
        cell:
          files: ["**/internal/cell/**", "!$test"]
          deny:
            - {pkg: example.com/dcled/internal/gate}
            - {pkg: example.com/dcled/internal/data}
            - {pkg: example.com/dcled/internal/measure}
            - {pkg: example.com/dcled/internal/paper}
            - {pkg: example.com/dcled/internal/report}
            - {pkg: example.com/dcled/internal/render}
            - {pkg: example.com/dcled/internal/stats}
            - {pkg: example.com/dcled/internal/server}
        stored:
          files: ["**/internal/data/stored/**", "!$test"]
          deny:
            - {pkg: example.com/dcled/internal/data/jobs}
        values:
          files: ["**/internal/data/values/**", "!$test"]
          deny:
            - {pkg: example.com/dcled/internal/data/jobs}
            - {pkg: example.com/dcled/internal/data/stored}
  exclusions:
    presets: [std-error-handling]
formatters:
  enable: [gofmt]
