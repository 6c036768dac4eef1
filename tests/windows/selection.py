"""A pytest plugin that chooses what runs under Wine: what concerns files or the command line.

The choice follows from the fixtures that a test asks for, so that new tests join by themselves.
"""

WANTED = {"cli", "tmp_path"}
NOT_THERE = {"libreoffice", "outside"}


def pytest_collection_modifyitems(config, items):
    chosen = [item for item in items if is_chosen(item)]
    config.hook.pytest_deselected(items=[item for item in items if not is_chosen(item)])
    items[:] = chosen


def is_chosen(item):
    if item.path.parent.name == "windows":
        return True
    # argnames leaves out what only an automatic fixture asks for, as `home` does for tmp_path.
    asked = set(item._fixtureinfo.argnames)
    return bool(asked & WANTED) and not NOT_THERE & set(item.fixturenames)
