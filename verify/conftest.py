import pytest

from matchproof.claims.paper import on_all_cores


def pytest_addoption(parser):
    parser.addoption(
        "--thorough",
        action="store_true",
        help="give each grid one more arrival, and hypothesis ten times as many cases",
    )


@pytest.fixture(scope="session", autouse=True)
def side_by_side(request):
    """Under xdist or the debugger, each check runs where pytest calls it."""
    config = request.config
    in_place = hasattr(config, "workerinput") or config.getoption("usepdb")
    items = [] if in_place else request.session.items
    with on_all_cores(items, thorough=config.getoption("thorough", default=False)):
        yield
