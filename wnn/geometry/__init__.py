"""Class regions of a weighted nearest neighbor classifier, and ways to bring points to a plane."""

from wnn.geometry._arcs import apollonius_circle, arc_points
from wnn.geometry._neighbor_map import neighbor_map
from wnn.geometry._plane import learned_plane
from wnn.geometry._regions import Regions, regions

__all__ = ["Regions", "apollonius_circle", "arc_points", "learned_plane", "neighbor_map", "regions"]
