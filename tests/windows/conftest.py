def pytest_ignore_collect(config):
    """These tests break an installation on purpose, so they run only in Wine's."""
    return None if config.pluginmanager.has_plugin("tests.windows.selection") else True
