"""Finds the index that pandas stored among the columns of a pyarrow table."""

from typing import Any


def index_headers(table: Any) -> list[str]:
    """Return the headers of those that the table still has."""
    listed = (table.schema.pandas_metadata or {}).get("index_columns", [])
    # A range of numbers is described there too, but has no column.
    return [name for name in listed if isinstance(name, str) and name in table.column_names]


def data_positions(table: Any) -> list[int]:
    """Return the positions of the other columns."""
    index = index_headers(table)
    return [j for j, header in enumerate(table.column_names) if header not in index]


def split_index(table: Any) -> tuple[Any, list[Any] | None]:
    """Return the table without its index, and the row names that this gives."""
    headers = index_headers(table)
    levels = [table[header].to_pylist() for header in headers]
    names = None if not levels else levels[0] if len(levels) == 1 else list(zip(*levels, strict=True))
    if headers == ["__index_level_0__"] and names == list(range(table.num_rows)):  # pandas' default
        names = None
    return table.select(data_positions(table)), names
