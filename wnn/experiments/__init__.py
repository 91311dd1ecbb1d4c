"""The paper's experiments, and the same protocols on any points.

Repeats go through joblib: wrap a call in `joblib.parallel_config` to spread it over cores or a
Dask cluster. Each function takes `progress`, called with a stage's name and its share done.
"""

from wnn.experiments._curves import learning_curve, size_against_error
from wnn.experiments._keel import keel
from wnn.experiments._notmnist import notmnist
from wnn.experiments._splits import split_trial
from wnn.experiments._table1 import table1

__all__ = ["keel", "learning_curve", "notmnist", "size_against_error", "split_trial", "table1"]
