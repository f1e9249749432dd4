"""Inspects the macOS wheels in dist/wheels, which cannot be run here."""

import re
import zipfile
from pathlib import Path

import lief
import pytest
from packaging.tags import mac_platforms
from packaging.utils import parse_wheel_filename

ROOT = Path(__file__).parent.parent
HEADERS = "".join((ROOT / "capi" / name).read_text() for name in ("baberuth.h", "baberuth_legacy.h"))
DECLARED = re.findall(r"^BABERUTH_API \w+ (\w+)", HEADERS, re.MULTILINE)
EXPORTS = {"libbaberuth": {*DECLARED, "baberuth_restore_signals"}, "loader": {"baberuth_loader_find"}}


@pytest.mark.parametrize("cpu", ["arm64", "x86_64"])
@pytest.mark.parametrize("name", EXPORTS)
def test_library(cpu, name, tmp_path):
    [wheel] = (ROOT / "dist/wheels").glob(f"*macosx*{cpu}.whl")
    library = lief.parse(zipfile.ZipFile(wheel).extract(f"baberuth/lib/{name}.dylib", tmp_path))
    assert library.header.cpu_type.name.lower() == cpu

    [tag] = parse_wheel_filename(wheel.name)[3]
    major, minor, _ = library.build_version.minos
    assert (minor, tag.platform) == (0, next(mac_platforms((major, 0), cpu)))

    exported = {symbol.name.removeprefix("_") for symbol in library.exported_symbols}
    assert {symbol for symbol in exported if symbol.startswith("baberuth_")} == EXPORTS[name]
    own_and_needed = {command.name for command in library.libraries}
    assert own_and_needed == {f"@rpath/{name}.dylib", "/usr/lib/libSystem.B.dylib"}
    assert library.has_code_signature or cpu == "x86_64"  # Apple silicon runs nothing unsigned
