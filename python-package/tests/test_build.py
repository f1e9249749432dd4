import runpy
from pathlib import Path

import pytest
from packaging.tags import mac_platforms

BUILD = runpy.run_path(str(Path(__file__).parents[1] / "hatch_build.py"))


@pytest.mark.parametrize(
    ("python", "running", "go", "asked", "oldest", "cpu", "go_cpu"),
    [
        ("macosx-10.9-universal2", "arm64", 24, "", 11, "arm64", "arm64"),
        ("macosx-10.9-universal2", "x86_64", 25, "10.9", 12, "x86_64", "amd64"),
        ("macosx-14.4-arm64", "arm64", 26, "", 12, "arm64", "arm64"),
        ("macosx-14.4-arm64", "arm64", 26, "14.4", 14, "arm64", "arm64"),
        ("macosx-10.15-x86_64", "arm64", 27, "", 13, "x86_64", "amd64"),
    ],
)
def test_mac_wheels_get_tags_that_installers_accept(
    monkeypatch, python, running, go, asked, oldest, cpu, go_cpu
):
    monkeypatch.setenv("MACOSX_DEPLOYMENT_TARGET", asked)
    target = BUILD["target_of"](python, running, go)
    for system in [(oldest, 0), (14, 4), (26, 1)]:
        assert target.tag in mac_platforms(system, cpu)
    assert target.tag not in mac_platforms((oldest - 1, 6), cpu)
    assert target.go_settings == {"GOOS": "darwin", "GOARCH": go_cpu}
    assert target.compiler_flags == ["-arch", cpu, f"-mmacosx-version-min={oldest}.0"]


@pytest.mark.parametrize(
    ("python", "tag", "suffix", "settings"),
    [
        ("win-amd64", "win_amd64", ".dll", {"GOOS": "windows", "GOARCH": "amd64"}),
        ("linux-x86_64", "linux_x86_64", ".so", {"GOOS": "linux", "GOARCH": "amd64"}),
        ("linux-ppc64le", "linux_ppc64le", ".so", {"GOOS": "linux"}),
    ],
)
def test_the_interpreter_decides_the_target(python, tag, suffix, settings):
    assert BUILD["target_of"](python, "arm64", 26) == (tag, suffix, settings, [])


def test_the_compiler_keeps_its_backslashes_and_spaces(tmp_path):
    split = BUILD["split_command"]
    assert split(r"C:\rtools44\bin\gcc.exe -m64") == [r"C:\rtools44\bin\gcc.exe", "-m64"]
    assert split(r'"C:\Program Files\gcc.exe" -m64') == [r"C:\Program Files\gcc.exe", "-m64"]
    unquoted = tmp_path / "my compiler.exe"
    unquoted.touch(0o755)
    assert split(str(unquoted)) == [str(unquoted)]
