class RefusedError(Exception):
    """The user may do this sort of thing, but not as matters stand. The message says why."""
