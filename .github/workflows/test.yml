name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  packages:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    env:
      MPLBACKEND: Agg
      NOT_CRAN: "true"
    steps:
      - name: Clone as Git for Windows does for users
        if: runner.os == 'Windows'
        run: git config --global core.symlinks false && git config --global core.autocrlf true
      - uses: actions/checkout@v4
      - uses: actions/setup-go@v5
        with:
          go-version: stable
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - uses: r-lib/actions/setup-r@v2
        with:
          use-public-rspm: true

      - name: Install the Python package
        run: python -m pip install -r scripts/requirements.txt ./python-package
      - name: Install the R package
        run: |
          Rscript -e 'install.packages(c("ape", "bit64", "data.table", "jsonlite", "testthat", "tibble", "vegan", "withr"))'
          Rscript -e 'tools::Rcmd(c("INSTALL", "r-package"))' -e 'library(baberuth)'

      - name: Test the Python package, and its agreement with R
        run: python -m pytest -q -c python-package/pyproject.toml python-package/tests bindings/conformance
      - name: Test the R package
        if: ${{ !cancelled() }}
        working-directory: r-package/tests
        run: |
          if [ ! -d testthat/conformance ]; then
            rm testthat/conformance
            cp -R ../../bindings/conformance testthat/
          fi
          Rscript testthat.R
