from wnn import datasets, geometry
from wnn._condense import Progress, condense, verify
from wnn._methods import METHODS
from wnn._points import Points
from wnn._result import Condensed
