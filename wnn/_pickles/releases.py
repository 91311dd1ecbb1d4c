"""Turn what releases 52113b7 and dfc9be7 pickled into states of version 1.

They had no versioned state: they pickled each object's attributes as they were.
"""

from wnn._pickles.plain import State, metric_state, points_state


class Sample:
    """Holds the attributes of an old sample."""


class Inputs:
    """Holds the attributes of an old preparation's columns."""


def upgraded(public_name: str, attributes: State) -> State:
    upgrade = {"Condensed": _result, "Model": _model, "Preparation": _preparation}.get(public_name)
    return upgrade(attributes) if upgrade else attributes


def _model(old: State) -> State:
    metric = metric_state(old.pop("_metric"))
    return old | {"points": points_state(old["points"]), "metric": metric}


def _preparation(old: State) -> State:
    """The form that `Preparation.to_dict` had at dfc9be7."""
    state = {
        name: list(value) if isinstance(value, tuple) else value
        for name, value in vars(old["_inputs"]).items()
    }
    for step in ("centre", "scale", "components"):
        values = old[f"_{step}"]
        state[step] = None if values is None else values.tolist()
    return state


def _result(old: State) -> State:
    sample = dict(vars(old.pop("_sample")))
    kept = old.pop("_kept")
    contest = old.pop("_contest", None)
    # The defaults are for 52113b7, whose results had no labels and did not know their method.
    old.setdefault("labels", sample["labels"][kept])
    state = {
        "sample": _sample(sample),
        "kept": kept,
        "codes": old.pop("_codes", None),
        "title": old.pop("_title", "Subset"),
        "aims_at_all": old.pop("_aims_at_all", True),
        "contest": None if contest is None else [tuple(side) for side in contest],
        "steps": [vars(step) for step in old.pop("steps")],
    }
    return state | {"attributes": old}


def _sample(old: State) -> State:
    state = {name: old[name] for name in ("points", "codes", "labels", "given_rows", "set_aside")}
    state["metric"] = metric_state(old["metric"])
    state["enemies"] = tuple(old["enemies"]) if "enemies" in old else None
    return state
