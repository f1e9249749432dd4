#!/bin/sh
# Runs Zig's C compiler for the Python platform $1, with the arguments that follow.
set -eu
platform=$1
shift
case $platform in
  linux-*) target=${platform#linux-}-linux-gnu.2.17 ;;
  win-amd64) target=x86_64-windows-gnu ;;
  macosx-x86_64) target=x86_64-macos ;;
  macosx-arm64) target=aarch64-macos ;;
esac

# Zig takes the CPU and the oldest macOS from its target alone. It lacks -x, which only
# strips symbols, and two libraries that Go asks for but uses only for DNS and on iOS.
skip=false
for argument in "$@"; do
  shift
  if $skip; then
    skip=false
    continue
  fi
  case $argument in
    -arch | -framework) skip=true ;;
    -Wl,-x | -lresolv) ;;
    -mmacosx-version-min=*) target=$target.${argument#*=} ;;
    *) set -- "$@" "$argument" ;;
  esac
done
exec python -m ziglang cc -target "$target" "$@"
