"""The kinds that this package registers."""

from analysis.kinds import booklet, criteria, floating, importing, subdivision, tables

__all__ = ["booklet", "criteria", "floating", "importing", "subdivision", "tables"]
