#!/bin/sh
# Cross-builds for arm64 and Windows, and runs the C example and the golden draws
# under qemu-user and wine.
set -eu
cd "$(dirname "$0")/.."

check() {
  folder=$PWD/build/$1-$2 compiler=$3 library=$4 program=$5
  mkdir -p "$folder"
  GOOS=$1 GOARCH=$2 CC=$compiler bindings/build-library.sh . "$folder/$library"
  shift 5
  flags="-Wall -Wextra -Werror -Icapi"
  # shellcheck disable=SC2086
  {
    $compiler $flags -shared -fPIC bindings/loader/baberuth_loader.c -o "$folder/loader-$library"
    $compiler $flags bindings/example/example.c -o "$folder/example$program" -L"$folder" -l:"$library" -Wl,-rpath,"$folder"
    $compiler $flags bindings/conformance/c/golden.c -o "$folder/golden$program" -L"$folder" -l:"$library" -Wl,-rpath,"$folder"
  }
  "$@" "$folder/example$program" | tr -d '\r' | diff - bindings/example/expected.txt
  "$@" "$folder/golden$program" bindings/conformance/golden.csv
}

check linux arm64 aarch64-linux-gnu-gcc libbaberuth.so "" qemu-aarch64 -L /usr/aarch64-linux-gnu

# Go needs this one function of Windows 10, which Debian 12's wine lacks.
export WINEPREFIX="$PWD/build/wine" WINEDEBUG=-all
wine wineboot 2>/dev/null
x86_64-w64-mingw32-gcc -shared -x c - -o "$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll" <<'C'
#include <windows.h>
#include <ntsecapi.h>
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE bytes, SIZE_T size) { return RtlGenRandom(bytes, (ULONG)size); }
C
check windows amd64 x86_64-w64-mingw32-gcc libbaberuth.dll .exe wine
