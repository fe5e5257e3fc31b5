"""Reads columns of numbers from the sources' text files. Damage raises ValueError."""

from __future__ import annotations


def lines_of(contents: bytes) -> list[str]:
    return [line for line in contents.decode("utf-8-sig", errors="replace").splitlines() if line.strip()]


def lines_after(lines: list[str], start: str) -> list[str]:
    """The lines that follow the first one to begin with `start`."""
    for at, line in enumerate(lines):
        if line.lstrip().startswith(start):
            return lines[at + 1:]
    raise ValueError(f"no line begins with '{start}'")


def numbered_columns(lines: list[str], width: int) -> list[list[float]]:
    rows = split_rows(lines, width)
    return [numbers(rows, place) for place in range(width)]


def named_columns(lines: list[str], needed: list[str], separator: str | None = None) -> dict[str, list[float]]:
    """The needed columns of a table whose first line names them. The others may hold anything."""
    names = [name.strip() for name in lines[0].split(separator)] if lines else []
    for name in needed:
        if name not in names:
            raise ValueError(f"it has no column '{name}'")

    rows = split_rows(lines[1:], len(names), separator)
    return {name: numbers(rows, names.index(name)) for name in needed}


def split_rows(lines: list[str], width: int, separator: str | None = None) -> list[list[str]]:
    if not lines:
        raise ValueError("it has no rows")

    rows = [line.split(separator) for line in lines]
    for number, row in enumerate(rows, 1):
        if len(row) != width:
            raise ValueError(f"row {number} has {len(row)} cells in place of {width}")
    return rows


def numbers(rows: list[list[str]], place: int) -> list[float]:
    values = []
    for number, row in enumerate(rows, 1):
        try:
            values.append(float(row[place]))
        except ValueError:
            raise ValueError(f"row {number} has {row[place][:20]!r} in place of a number") from None
    return values
