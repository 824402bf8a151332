import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=25,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
pytest.register_assert_rewrite("support", "office", "answering", "registry", "browser")


@pytest.fixture(scope="session")
def example_report(tmp_path_factory):
    """The example in every format, by extension."""
    from support import EXAMPLE, build

    return build(EXAMPLE, tmp_path_factory.mktemp("example"), "xlsx,pdf,docx,html,csv")


@pytest.fixture
def text(tmp_path):
    """Saves a text as a file, and returns its path."""
    from support import write

    return lambda content, name="table.csv": write(tmp_path, name, content)
