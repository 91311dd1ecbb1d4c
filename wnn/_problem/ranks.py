"""Where the search and the fit store a point's best scores among the kept points.

A friend is a kept point of the point's own class, and an enemy is one of another class. Each
second best comes right after its best, which the compiled loops rely on.
"""

FRIEND = 0
SECOND_FRIEND = 1
ENEMY = 2
SECOND_ENEMY = 3
RANK_COUNT = 4
