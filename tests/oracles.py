"""The algorithms as they are defined, on a full distance matrix. They share no code with wnn."""

from itertools import combinations

import numpy as np
from scipy.spatial.distance import cdist

SHRINK = 1 - 1e-9


def matrix(A, B=None, metric="euclidean", p=None):
    options = {"p": p} if p else {}
    return cdist(
        A, A if B is None else B, {"manhattan": "cityblock"}.get(metric, metric), **options
    )


def radii(D, y):
    return np.where(y[:, None] != y, D, np.inf).min(axis=1)


def right(D, y, kept, weights=1.0):
    kept = list(kept)
    scores, friendly = D[:, kept] / weights, y[:, None] == y[kept]
    friend = np.where(friendly, scores, np.inf).min(axis=1, initial=np.inf)
    return friend < np.where(friendly, np.inf, scores).min(axis=1, initial=np.inf) * SHRINK


def first_min(values):
    values = np.asarray(values)
    return int(np.flatnonzero(values * SHRINK <= values.min())[0])


def by_radius(r):
    left, order = list(range(len(r))), []
    while left:
        order.append(left.pop(first_min(r[left])))
    return order


def greedy(D, y):
    inside, left, kept = radii(D, y)[:, None] * SHRINK > D, np.ones(len(y), bool), []
    while left.any():
        kept.append(int((inside & left).sum(axis=1).argmax()))
        left &= ~inside[kept[-1]]
    return kept


def cnn(D, y):
    kept, size = [0], 0
    while size < len(kept):
        size, fine = len(kept), right(D, y, kept)
        for x in range(len(y)):
            if not fine[x]:
                kept.append(x)
                fine = right(D, y, kept)
    return kept


def rnn(D, y):
    kept = cnn(D, y)
    for x in list(kept):
        if right(D, y, [k for k in kept if k != x]).all():
            kept.remove(x)
    return kept


def mss(D, y):
    r, covered, kept = radii(D, y), set(), []
    order = by_radius(r)
    for position, p in enumerate(order):
        newly = {q for q in order[position:] if q not in covered and D[p, q] < r[q] * SHRINK}
        if newly:
            kept.append(p)
            covered |= newly
    return kept


def rss(D, y):
    r, kept = radii(D, y), []
    for p in by_radius(r):
        if not (D[p, kept] < r[p] * SHRINK).any():
            kept.append(p)
    return kept


def vss(D, y):
    r, kept = radii(D, y), []
    for p in by_radius(r):
        if not (D[p, kept] < r[p] * SHRINK).any():
            enemy = first_min(np.where(y != y[p], D[p], np.inf))
            ball = np.flatnonzero(D[p] < r[p] * SHRINK)
            side = D[enemy, ball]
            cosine = (side**2 + r[p] ** 2 - D[p, ball] ** 2) / (2 * side * r[p])
            kept.append(int(ball[first_min(side / cosine)]))
    return kept


def net(D, y):
    margin, kept = radii(D, y).min(), []
    for p in range(len(y)):
        if not (D[p, kept] < margin * SHRINK).any():
            kept.append(p)
    return kept


def fcnn(D, y, to_own_mean):
    kept = sorted(first_min(np.where(y == label, to_own_mean, np.inf)) for label in set(y))
    while not (fine := right(D, y, kept)).all():
        cells, by_row = {}, sorted(kept)
        for x in np.flatnonzero(~fine):
            cells.setdefault(by_row[first_min(D[x, by_row])], []).append(int(x))
        kept += sorted(cell[first_min(D[cell, owner])] for owner, cell in cells.items())
    return kept


def smallest(n, works):
    return next(
        k for k in range(1, n + 1) if any(works(list(s)) for s in combinations(range(n), k))
    )


def minimum(method, D, y):
    r = radii(D, y)
    works = {
        "nn-ip": lambda kept: right(D, y, kept).all(),
        "wnn-ip": lambda kept: right(D, y, kept, r[kept]).all(),
        "bc-ip": lambda kept: (D[:, kept] < r[kept] * SHRINK).any(axis=1).all(),
        "snn-ip": lambda kept: (D[:, kept] < r[:, None] * SHRINK).any(axis=1).all(),
        "wnn-exact": lambda kept: weights_exist(D, y, kept),
    }
    return smallest(len(y), works[method])


def weights_exist(D, y, kept):
    """Try every choice of serving friends. Each gives difference constraints on log weights."""
    others = [x for x in range(len(y)) if D[x, kept].min() > 0]

    def extend(limits, position):
        if position == len(others):
            return True
        x = others[position]
        gaps = np.log(D[x, kept])
        for friend in np.flatnonzero(y[kept] == y[x]):
            tighter = limits.copy()
            room = np.where(y[kept] != y[x], gaps - gaps[friend] - 1e-8, np.inf)
            tighter[friend] = np.minimum(tighter[friend], room)
            for via in range(len(kept)):
                tighter = np.minimum(tighter, tighter[:, via, None] + tighter[via])
            if tighter.diagonal().min() >= 0 and extend(tighter, position + 1):
                return True
        return False

    return set(y[kept]) == set(y) and extend(np.where(np.eye(len(kept)), 0, np.inf), 0)


def fills(loops_of_points, probes):
    """Whether each probe lies in the polygons, by its winding number."""
    winding = np.zeros(len(probes), int)
    for loop in loops_of_points:
        is_below = loop[:, 1] <= probes[:, 1:]
        # Only an edge that crosses a probe's height can wind around it.
        probe, edge = np.nonzero(is_below != np.roll(is_below, -1, axis=1))
        (x0, y0), (x1, y1) = loop[edge].T, np.roll(loop, -1, axis=0)[edge].T
        x, y = probes[probe].T
        side = (x1 - x0) * (y - y0) - (x - x0) * (y1 - y0)
        rises = is_below[probe, edge]
        winding += np.bincount(probe[rises & (side > 0)], minlength=len(probes))
        winding -= np.bincount(probe[~rises & (side < 0)], minlength=len(probes))
    return winding != 0


def mcnn(D, X, y):
    kept = []
    while not (fine := right(D, y, kept)).all():
        groups = [np.flatnonzero(~fine & (y == label)) for label in set(y[~fine])]
        means = [X[rows].mean(axis=0, keepdims=True) for rows in groups]
        kept += sorted(g[first_min(matrix(m, X[g])[0])] for g, m in zip(groups, means, strict=True))
    return kept


def nearest_others(D, rows, among, count):
    """For each of the rows, a list of the nearest other rows among those given, nearest first."""
    rows, among = np.array(rows, int), np.array(among, int)
    left = np.where(rows[:, None] == among, np.inf, D[np.ix_(rows, among)])
    found = [[] for _ in rows]
    for _ in range(min(count, len(among))):
        least = left.min(axis=1)
        first = (left * SHRINK <= least[:, None]).argmax(axis=1)
        for at in np.flatnonzero(least < np.inf):
            found[at].append(int(among[first[at]]))
        left[np.arange(len(rows)), first] = np.inf
    return found


def outvoted(D, y, rows, among):
    """The rows whose three nearest others vote for another label."""
    votes = [y[nearest].tolist() for nearest in nearest_others(D, rows, among, 3)]
    return [x for x, vote in zip(rows, votes, strict=True) if max(vote, key=vote.count) != y[x]]


def enn(D, y):
    everyone = range(len(y))
    return sorted(set(everyone) - set(outvoted(D, y, everyone, everyone)))


def drop3(D, y):
    kept = enn(D, y)
    to_enemy = np.where(y[kept, None] != y[kept], D[np.ix_(kept, kept)], np.inf).min(axis=1)
    for p in [kept[at] for at in by_radius(1 / to_enemy)]:
        rest = [row for row in kept if row != p]
        neighbors = nearest_others(D, range(len(y)), kept, 4)
        associates = [x for x in range(len(y)) if p in neighbors[x]]
        with_p, without_p = (len(outvoted(D, y, associates, rows)) for rows in (kept, rest))
        if without_p <= with_p and len(kept) > 5:
            kept = rest
    return kept


def labelled_net(D, y, radius):
    kept = []
    for p in range(len(y)):
        if not (D[p, kept] < radius * SHRINK).any():
            kept.append(p)
    cells, classes = np.array([first_min(row[kept]) for row in D]), list(dict.fromkeys(y))
    votes = [y[cells == at].tolist() for at in range(len(kept))]
    return kept, [max([y[p], *classes], key=v.count) for p, v in zip(kept, votes, strict=True)]
