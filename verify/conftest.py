def pytest_addoption(parser):
    parser.addoption(
        "--thorough",
        action="store_true",
        help="give each grid one more arrival, and hypothesis ten times as many cases",
    )
