"""A pytest plugin that chooses what runs under Wine: what concerns files or the command line.

The choice follows from the fixtures that a test asks for, so that new tests join by themselves.
"""

import math
from collections import defaultdict

WANTED = {"cli", "tmp_path"}
NOT_THERE = {"libreoffice", "outside"}
CASES = 3
"""Of a table of cases, Linux runs all. Here a few show whether the system matters."""
IN_FULL = {"test_docs.py", "test_files.py", "test_first_use.py"}


def pytest_collection_modifyitems(config, items):
    tables = defaultdict(list)
    for item in filter(is_wanted, items):
        tables[item.path, item.originalname].append(item)
    chosen = {
        item
        for (path, _), cases in tables.items()
        for item in (cases if path.name in IN_FULL else cases[:: math.ceil(len(cases) / CASES)])
    }
    config.hook.pytest_deselected(items=[item for item in items if item not in chosen])
    items[:] = [item for item in items if item in chosen]


def is_wanted(item):
    if item.path.parent.name == "windows" or item.path.name == "test_files.py":
        return True
    # argnames leaves out what only an automatic fixture asks for, as `home` does for tmp_path.
    asked = set(item._fixtureinfo.argnames)
    return bool(asked & WANTED) and not NOT_THERE & set(item.fixturenames)
