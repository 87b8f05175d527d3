import pytest
from hypothesis import settings

from tests.serving import served

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=100)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def client():
    with served() as client:
        yield client
