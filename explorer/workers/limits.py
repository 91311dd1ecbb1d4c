"""How much the app takes on: much on a computer of one's own, and little on a public host."""

import os
from dataclasses import dataclass

from joblib import cpu_count

MEGABYTE = 1024 * 1024


@dataclass(frozen=True)
class Limits:
    points: int  # in a scene
    numbers: int  # points times features, where methods run on all the features
    request_bytes: int
    solver_seconds: int  # for one panel, whatever time limit its scene asks for
    study_seconds: int
    workers: int
    memory_bytes: int | None  # for the server and its workers together
    jobs: int  # with this many in hand, a pool refuses more
    has_express_lane: bool
    quick_map_points: int  # a map of up to so many is laid out in the server itself
    cache_share: float  # of the capacity that each cache asks for


OWN_COMPUTER = Limits(
    points=1_000_000,
    numbers=30_000_000,
    request_bytes=100 * MEGABYTE,  # enough for a scene with the most points
    solver_seconds=600,
    study_seconds=1800,
    workers=max(5, min(8, cpu_count() - 1)),  # enough for one visitor's four panels and a study
    memory_bytes=None,
    jobs=200,
    has_express_lane=True,
    quick_map_points=2000,
    cache_share=1,
)
# Strangers share 1 GB of memory. `public/app.py` and its settings also limit their files.
PUBLIC_HOST = Limits(
    points=10_000,
    numbers=1_000_000,
    request_bytes=4 * MEGABYTE,
    solver_seconds=20,
    study_seconds=120,
    workers=2,
    memory_bytes=800 * MEGABYTE,  # the libraries' code, which they share, takes 150 MB more
    jobs=40,
    has_express_lane=False,
    quick_map_points=0,
    cache_share=0.1,
)
LIMITS = PUBLIC_HOST if os.environ.get("WNN_EXPLORER_PUBLIC") else OWN_COMPUTER
