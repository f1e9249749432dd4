version: "2"
linters:
  enable: [errorlint, exhaustive, lll, misspell, unconvert]
  settings:
    exhaustive:
      default-signifies-exhaustive: true
formatters:
  enable: [gofmt]
