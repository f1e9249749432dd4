#!/bin/sh
# Runs small programs such as users write on a release and on this build, and compares what they return.
# Usage: compare-release.sh [commit]
set -eu
cd "$(dirname "$0")/.."
last_release=5db3b3d # 1.1.0
release=${1:-$last_release}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
quietly() { "$@" >"$work/log" 2>&1 || { cat "$work/log"; exit 1; }; }

echo "Building $release"
git cat-file -e "$release^{commit}" || { echo "It is not in this clone; run git fetch --unshallow" >&2; exit 1; }
mkdir "$work/source" "$work/r"
git archive "$release" | tar -x -C "$work/source"
quietly R CMD INSTALL --library="$work/r" "$work/source/r-package"
quietly .venv/bin/pip install --no-build-isolation --no-deps --target "$work/python" "$work/source/python-package"

# Each program prints one line: its name, a tab, and what it returned or "error".
run() {
  R_LIBS=$1 Rscript scripts/programs/programs.R
  PYTHONPATH=$2 .venv/bin/python scripts/programs/programs.py
}
run "$work/r" "$work/python" >"$work/before"
run "$PWD/build/R" "" >"$work/now"

awk -F '\t' -v release="$release" '
  NR == FNR { before[$1] = $2; next }
  $2 == "error" { print $1 " fails now"; wrong++; next }
  before[$1] == "error" { newer++; next }
  before[$1] != $2 { print $1 "\n  before: " before[$1] "\n  now:    " $2; wrong++; next }
  { same++ }
  END {
    printf "%d programs return what they did in %s, %d did not run there, and %d are broken.\n", same, release, newer, wrong
    exit wrong > 0 || same == 0
  }' "$work/before" "$work/now"
