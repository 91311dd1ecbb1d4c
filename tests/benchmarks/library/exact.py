"""nn-ip against the paper's integer program on HiGHS, and against the plain clause form on RC2."""

from functools import partial
from itertools import groupby

import numpy as np
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF
from scipy import optimize, sparse

import wnn
from tests import oracles
from tests.benchmarks import fastest, reference, report, timed

CAP = 60


def on_highs(X, y):
    D, blocks = oracles.matrix(X), []
    for x in range(len(y)):
        enemies = np.flatnonzero(y != y[x])
        rows = ((y == y[x]) & (D[x] < D[x, enemies, None] * oracles.SHRINK)).astype(float)
        rows[np.arange(len(enemies)), enemies] = -1
        blocks.append(sparse.csr_array(rows))
    ones = np.ones(len(y))
    rules = [
        optimize.LinearConstraint(sparse.vstack(blocks), 0),
        optimize.LinearConstraint(ones, 1),
    ]
    return optimize.milp(
        ones, integrality=ones, bounds=(0, 1), constraints=rules, options={"time_limit": CAP}
    )


def as_plain_clauses(X, y):
    """One chained variable per run of friends says that a friend this close is kept."""
    D, formula, newest = oracles.matrix(X), WCNF(), len(y)
    for x in range(len(y)):
        formula.append([-x - 1], weight=1)
        friendly, chain = y == y[x], []
        order = np.argsort(np.where(friendly, D[x], D[x] * oracles.SHRINK)).tolist()
        for is_friend, run in groupby(order, friendly.tolist().__getitem__):
            if is_friend:
                newest += 1
                formula.hard.append([-newest, *chain, *(row + 1 for row in run)])
                chain = [newest]
            else:
                formula.hard += [[-row - 1, *chain] for row in run]
    formula.hard += [(np.flatnonzero(y == label) + 1).tolist() for label in set(y)]
    formula.nv = newest
    with RC2(formula) as solver:
        solver.compute()
        return solver.cost


def main():
    X, y = reference("banana1000.csv")
    assert as_plain_clauses(X[:100], y[:100]) == len(
        wnn.condense(X[:100], y[:100], "nn-ip").indices
    )
    assert wnn.condense(X, y, "nn-ip").lower_bound == 177
    ours, plain = fastest(
        partial(wnn.condense, X, y, "nn-ip"), partial(as_plain_clauses, X, y), repeats=2
    )
    figure = f"{plain / ours:.1f}x ({ours:.2f} s, {plain:.1f} s)"
    report("banana1000 against plain clauses", figure, ">= 3x", plain >= 3 * ours)
    ratios = []
    for name in (f"{kind}200-{seed}.csv" for kind in ("banana", "circle") for seed in range(3)):
        X, y = reference(name)
        ours, result = timed(partial(wnn.condense, X, y, "nn-ip"))
        theirs, solved = timed(partial(on_highs, X, y))
        assert result.optimal and (solved.status != 0 or round(solved.fun) == len(result.indices))
        ratios.append(min(theirs, CAP) / ours)
        report(name, f"{ratios[-1]:.0f}x ({ours:.2f} s, {min(theirs, CAP):.1f} s)")
    mean = np.exp(np.log(ratios).mean())
    report("geometric mean against HiGHS", f"{mean:.0f}x", ">= 50x", mean >= 50)
