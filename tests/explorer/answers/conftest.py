import pytest

from explorer.workers.pool import POOL


@pytest.fixture(autouse=True)
def workers_of_ordinary_priority(monkeypatch):
    """Beside a busy process, a worker of low priority takes many seconds to start."""
    monkeypatch.setattr(POOL, "_niceness", 0)
