"""DROP3 (Wilson and Martinez, 2000): edit, then drop each point that its associates can spare.

ENN first removes the noise. A point's associates are the points that have it among their nearest
kept neighbors. Starting farthest from the enemy, a point is dropped if the neighbors' vote gets at
least as many of its associates right without it.
"""

import numpy as np

from wnn._basics.ties import ascending
from wnn._condensers.enn import VOTERS, enn, majority
from wnn._problem.run import Run, Selection
from wnn._problem.sample import Sample

# Each point lists one neighbor more than vote, who steps in when a voter is dropped.
_LISTED = VOTERS + 1


def drop3(sample: Sample, run: Run) -> Selection:
    codes, edited = sample.codes, enn(sample, run).rows
    if len(edited) <= _LISTED + 1:
        return Selection(edited)
    is_kept = np.isin(np.arange(len(sample)), edited)
    # Every point of the sample, dropped or not, is an associate of its nearest kept points.
    lists = sample.neighbors(np.arange(len(sample)), edited, _LISTED)
    associates: list[list[int]] = [[] for _ in codes]
    for row, listed in enumerate(lists.tolist()):
        for neighbor in listed:
            associates[neighbor].append(row)
    enemies = sample.contest(edited)[1].distances[edited]
    for turn, row in enumerate(edited[ascending(1 / enemies)].tolist()):
        run.report(turn / len(edited))
        rows = np.array(associates[row], np.int64)
        without = lists[rows][lists[rows] != row].reshape(-1, VOTERS)
        right_with = np.count_nonzero(majority(codes[lists[rows, :VOTERS]]) == codes[rows])
        right_without = np.count_nonzero(majority(codes[without]) == codes[rows])
        if right_without >= right_with and np.count_nonzero(is_kept) > _LISTED + 1:
            is_kept[row] = False
            lists[rows] = sample.neighbors(rows, np.flatnonzero(is_kept), _LISTED)
            fresh = (lists[rows, :, None] != without[:, None, :]).all(axis=2)
            for at, place in zip(*np.nonzero(fresh), strict=True):
                associates[lists[rows[at], place]].append(rows[at])
    return Selection(np.flatnonzero(is_kept))
