version: "2"
linters:
  enable: [errorlint, exhaustive, misspell, unconvert]
  settings:
    exhaustive:
      default-signifies-exhaustive: true
formatters:
  enable: [gofmt]
