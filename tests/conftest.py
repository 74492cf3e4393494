def pytest_configure(config):
    """Before the workers of a parallel run start, or each would compile the kernels for itself."""
    if config.getoption("numprocesses", None):
        from mcdpp.solver import warm_up

        warm_up.wait(None)
