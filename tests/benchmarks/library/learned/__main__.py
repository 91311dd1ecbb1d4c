"""Run some parts of the benchmark, on some of the sets."""

import argparse

from tests.benchmarks.library.learned import PARTS, main
from tests.benchmarks.library.learned.trials import (
    OF_SCIKIT_LEARN,
)
from wnn.experiments._keel import SETS

parser = argparse.ArgumentParser()
parser.add_argument("parts", nargs="+", choices=PARTS)
parser.add_argument("--sets", nargs="+", choices=SETS + OF_SCIKIT_LEARN, default=SETS)
parser.add_argument("--splits", type=int, default=3)
main(**vars(parser.parse_args()))
