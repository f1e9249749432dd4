#!/bin/sh
# Runs the C example, the golden draws and the loader from the wheels in dist/wheels,
# natively and under qemu-user and wine, and inspects those for macOS.
set -eu
cd "$(dirname "$0")/.."
flags="-Wall -Wextra -Werror -Icapi -Ibindings/loader"

# Checks the libraries in a folder. What follows the four arguments runs a program.
check() {
  folder=$1 compiler=$2 library=$3 program=$4
  shift 4
  echo "$folder"
  link() {
    # shellcheck disable=SC2086
    $compiler $flags "bindings/$1.c" -o "$folder/${1##*/}$program" -L"$folder" -l:"$2$library" -Wl,-rpath,"$folder"
  }
  link example/example libbaberuth
  link conformance/c/golden libbaberuth
  link conformance/c/golden_models libbaberuth
  link conformance/c/loaded loader
  "$@" "$folder/example$program" | tr -d '\r' | diff - bindings/example/expected.txt
  "$@" "$folder/golden$program" bindings/conformance/golden.csv
  "$@" "$folder/golden_models$program" bindings/conformance/golden_models.csv
  "$@" "$folder/loaded$program" "$folder/libbaberuth$library"
}

# Unpacks a wheel, and prints the folder of its libraries.
unpack() {
  python -m zipfile -e dist/wheels/*"$1"*.whl "build/cross/$1"
  echo "$PWD/build/cross/$1/baberuth/lib"
}

rm -rf build/cross
check "$(unpack manylinux_2_17_x86_64)" x86_64-linux-gnu-gcc .so "" env
check "$(unpack manylinux_2_17_aarch64)" aarch64-linux-gnu-gcc .so "" qemu-aarch64 -L /usr/aarch64-linux-gnu

# Go needs this one function of Windows 10, which Debian 12's wine lacks.
export WINEPREFIX="$PWD/build/wine" WINEDEBUG=-all
wine wineboot 2>/dev/null
x86_64-w64-mingw32-gcc -shared -x c - -o "$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll" <<'C'
#include <windows.h>
#include <ntsecapi.h>
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE bytes, SIZE_T size) { return RtlGenRandom(bytes, (ULONG)size); }
C
mingw=x86_64-w64-mingw32-gcc
check "$(unpack win_amd64)" $mingw .dll .exe wine

# A build from source on Windows uses this compiler, not Zig's.
built=$PWD/build/cross/mingw
mkdir "$built"
GOOS=windows CC=$mingw bindings/build-library.sh . "$built/libbaberuth.dll" x86_64
# shellcheck disable=SC2086
$mingw $flags -shared bindings/loader/baberuth_loader.c -o "$built/loader.dll"
check "$built" $mingw .dll .exe wine

echo "Installing into .venv with pip: lief"
pip install -q lief
pytest -q scripts/test_mac_wheels.py
