import pytest

from explorer.workers.pool import Pool


@pytest.fixture
def pool(monkeypatch):
    """Two workers that no busy computer starves, and a scheduler with little patience."""
    for name in ("_FAIR_SHARE_SECONDS", "_LINGER_SECONDS"):
        monkeypatch.setattr(f"explorer.workers.pool.{name}", 0.05)
    monkeypatch.setattr("explorer.workers.pool._TIME_TO_STOP", 0.1)
    pool = Pool(size=2, niceness=0)
    yield pool
    pool.close()
