def pytest_configure(config):
    """A test must not depend on whether the compiler has finished, nor a page wait for it."""
    from mcdpp.solver import warm_up

    if config.getoption("numprocesses", None) or not warm_up.kernel_cache.is_whole():
        warm_up.wait(None)
