"""Pages and printed reports."""
