"""Backups: a zip of every table's rows as lines of JSON, which either database can take."""
