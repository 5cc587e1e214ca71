"""A pytest plugin, `-p tests.stored`, that keeps only the tests that use a database or a server."""

FIXTURES = {"db", "transactional_db", "office", "server"}


def pytest_collection_modifyitems(config, items):
    def stored(item):
        return FIXTURES.intersection(item.fixturenames) or item.get_closest_marker("django_db")

    config.hook.pytest_deselected(items=[item for item in items if not stored(item)])
    items[:] = filter(stored, items)
