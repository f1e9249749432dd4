import ast
import graphlib
from pathlib import Path

import baberuth

STAGES = ["_library", "_input", "_sampling", "_display", "results", "site_results", "sampler", "_analysis"]


def imports():
    """Map each module to those of the package that it imports, also inside functions."""
    root, found = Path(baberuth.__file__).parent, {}
    for file in root.rglob("*.py"):
        nodes = [node for node in ast.walk(ast.parse(file.read_text())) if isinstance(node, ast.ImportFrom)]
        found[".".join(file.relative_to(root).with_suffix("").parts).removesuffix(".__init__")] = {
            f"{node.module}.{alias.name}".removeprefix("baberuth.")
            for node in nodes
            for alias in node.names
            if node.module.startswith("baberuth")
        }
    return {
        module: {name if name in found else name.rpartition(".")[0] for name in names}
        for module, names in found.items()
    }


def test_imports_run_one_way():
    graph = imports()
    assert "results" in list(graphlib.TopologicalSorter(graph).static_order())
    for module, imported in graph.items():
        if (stage := module.partition(".")[0]) in STAGES:
            later = STAGES[STAGES.index(stage) + 1 :]
            assert not [name for name in imported if name.partition(".")[0] in later], module
