"""Every term that the app uses, with its meaning. Pages and panels show it where a term is used.

The terms stand in reading order: a meaning uses only the terms above it.
"""

from dataclasses import dataclass

PAPER_TITLE = "Weighted Distance Nearest Neighbor Condensing"
PAPER_AUTHORS = "Gottlieb, Sharabi and Weiss"


@dataclass(frozen=True)
class Term:
    name: str
    meaning: str
    other_forms: tuple[str, ...] = ()


_POINTS_AND_RULES = (
    Term(
        "class",
        "The group that a point belongs to, shown by its colour and shape. "
        "The name of a point's class is its label.",
        ("classes", "label"),
    ),
    Term("sample", "The labelled points that we start from."),
    Term("query", "A new point, whose class we want to know."),
    Term(
        "nearest neighbor",
        "The nearest neighbor rule, NN for short, gives a query the class of the nearest point "
        "that we have stored.",
        ("NN", "nearest neighbor rule"),
    ),
    Term(
        "boundary",
        "The line where a rule's answer changes from one class to another. "
        "The pale colour on each side shows the answer there.",
    ),
    Term("kept", "A kept point is stored, and is used to classify. It is drawn large.", ("keep",)),
    Term(
        "dropped",
        "A dropped point is thrown away, so the kept points must classify it. It is drawn small.",
        ("drop",),
    ),
    Term(
        "wrong",
        "A point of the sample is wrong if the kept points give it another class than its own, "
        "or cannot decide. It gets a ring.",
    ),
    Term("consistent", "The kept points are consistent if no point of the sample is wrong."),
    Term(
        "condensing",
        "Keeping only a few points of the sample, chosen so that they still classify the rest.",
        ("condense",),
    ),
    Term("share kept", "The number of kept points, divided by the number of points in the sample."),
)

_BALLS_AND_WEIGHTS = (
    Term(
        "nearest enemy",
        "A point's enemies are the points of other classes. The closest one is its nearest enemy.",
        ("enemy", "enemies"),
    ),
    Term(
        "ball",
        "A point's ball is the disc around it that reaches just as far as its nearest enemy, "
        "so every point inside has its class.",
    ),
    Term("covered", "A point is covered once it lies inside the ball of a kept point."),
    Term(
        "ball cover",
        "Kept points whose balls together cover the whole sample. "
        "A query gets the class of the ball that it is in. BC is short for this rule.",
        ("BC",),
    ),
    Term(
        "greedy",
        "A method that keeps the point whose ball holds the most points that are not yet covered, "
        "and repeats that until all are covered.",
    ),
    Term(
        "weight",
        "A number that lets a kept point reach further. Distances to the point are divided by it.",
        ("weighted distance",),
    ),
    Term(
        "WNN",
        "The weighted nearest neighbor rule. A query gets the class of the kept point whose "
        "distance, divided by its weight, is the smallest.",
        ("weighted nearest neighbor",),
    ),
    Term(
        "circle of Apollonius",
        "The boundary between two points of unequal weight. It is a circle around the lighter one.",
    ),
    Term(
        "ball weights",
        "Each kept point's weight is the radius of its ball. The greedy uses these weights.",
    ),
    Term(
        "free weights",
        "Each kept point may have any weight at all. Fewer points are then enough, "
        "but they are harder to find.",
    ),
    Term(
        "proof",
        "An exact method proves that no smaller set is consistent under its own rule. "
        "Under another rule, or with other weights, fewer points may be enough.",
        ("exact", "minimum", "proven"),
    ),
)

_MEASURING = (
    Term(
        "held-out error",
        "The share of wrong answers on new points, which the method never saw. "
        "Those points are said to be held out.",
        ("held out", "held-out", "error"),
    ),
    Term(
        "PCA",
        "Principal component analysis: the flat view of many measurements in which the points "
        "spread most. It takes no notice of their classes. Its axes are called components.",
    ),
    Term(
        "learned plane",
        "A flat view of many measurements, chosen to keep the classes apart. Each of its two "
        "learned axes is a mix of the measurements. It is learned without 30% of the points, "
        "so that those can be held out.",
        ("learned axis", "learned axes"),
    ),
    Term(
        "withheld",
        "Not shown, because it would mislead. A learned plane suits the points that it was "
        "learned from, so their error would look too low.",
    ),
    Term(
        "noisy labels",
        "Labels that are mistaken. Flipping the labels of some points at random makes them noisy.",
        ("noisy", "flipped"),
    ),
    Term(
        "set aside",
        "No rule can be right about two classes on one spot. The most frequent class there "
        "counts, and the other points are set aside and marked with a cross.",
    ),
    Term(
        "distance",
        "L2 is the usual distance, in a straight line. L1 adds up the steps along the axes, "
        "and L∞ takes the largest of those steps.",
        ("L1", "L2", "L∞"),
    ),
    Term("seed", "A number that fixes the random choices, so that a result can be repeated."),
    Term("lemma", "A small mathematical claim with its argument, on which a larger claim rests."),
    Term(
        "compression",
        "Describing a whole rule, with its weights, by naming only a few points of the sample.",
    ),
    Term(
        "witness",
        "A point of the sample that lies exactly on a boundary, and fixes a kept point's weight.",
        ("witnesses",),
    ),
    Term(
        "error bound",
        "A number that the share of wrong answers on new points is proven to stay below, "
        "unless the sample was very unlucky.",
        ("bound",),
    ),
    Term(
        "Bayes error",
        "The lowest error that any rule can have. With noisy labels it is above zero.",
    ),
    Term("generalise", "A rule generalises if its error on new points is small."),
    Term(
        "Bayes consistent",
        "A method whose error tends to the Bayes error as the sample grows. "
        "This is not the same as getting the sample right.",
    ),
    Term("split", "One random division of a set into a sample and points that are held out."),
    Term("winner", "The kept point that gives a query its class."),
    Term(
        "tree",
        "The kept points, sorted into groups of neighbors. Each level splits the groups above it, "
        "and a node is the point that leads a group. This kind is called a navigating net.",
        ("node", "level", "navigating net", "net"),
    ),
    Term("slack", "How much worse than the winner a search's answer may be. Its symbol is ε."),
)

SECTIONS = {
    "Points and rules": _POINTS_AND_RULES,
    "Balls and weights": _BALLS_AND_WEIGHTS,
    "Measuring and proving": _MEASURING,
}
TERMS = {term.name: term for section in SECTIONS.values() for term in section}
MEANINGS = {name: term.meaning for name, term in TERMS.items()}

_BY_FORM = {
    form.lower(): term for term in TERMS.values() for form in (term.name, *term.other_forms)
}


def find(word: str) -> Term:
    """The term that `word` is a form or a plural of."""
    form = " ".join(word.lower().split())
    return _BY_FORM.get(form) or _BY_FORM[form.removesuffix("s")]
