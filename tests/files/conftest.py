from tests.cli.conftest import autowb, balance, refused  # noqa: F401
