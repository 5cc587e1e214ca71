"""The ship model: its file format, geometry and storage."""
