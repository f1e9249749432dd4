"""Says what a benchmark ran on."""

import os
import platform
import re
from pathlib import Path

import baberuth
import numpy as np
from numpy.typing import NDArray


def cpu_times() -> NDArray[np.float64]:
    """The time that the cores have worked, and that a virtual machine's host has kept them waiting."""
    stat = Path("/proc/stat")
    user, _, system, *_, stolen = map(float, stat.read_text().split()[1:9] if stat.exists() else [0] * 8)
    return np.array([user + system, stolen])


def describe_machine(before: NDArray[np.float64]) -> str:
    """Describe the run that began at those `cpu_times`."""
    worked, stolen = cpu_times() - before
    cpus = Path("/proc/cpuinfo")
    found = (
        re.findall(r"(?:model name|cpu family|model)\s*: (.*)", cpus.read_text())[:3] if cpus.exists() else []
    )
    cpu = "{2} (family {0}, model {1})".format(*found) if len(found) == 3 else platform.machine()
    note = f" Other virtual machines took {stolen / (worked + stolen):.0%} of its CPU time." if stolen else ""
    kernel = baberuth.library_info().kernel
    return f"Measured on {os.cpu_count()} cores of {cpu} with `{kernel}`, {platform.system()}.{note}"
