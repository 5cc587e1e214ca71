"""The kinds that this package registers."""

from analysis.kinds import (
    booklet,
    criteria,
    floating,
    importing,
    resistance,
    sections,
    strength,
    subdivision,
    tables,
    waves,
)

__all__ = [
    "booklet",
    "criteria",
    "floating",
    "importing",
    "resistance",
    "sections",
    "strength",
    "subdivision",
    "tables",
    "waves",
]
