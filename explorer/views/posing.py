"""The Exercise dialog, in which a lecturer turns the board's scene into an exercise."""

from typing import Any, get_args

import streamlit as st

import wnn
from explorer.answers.clues import posed
from explorer.scenes import exercise
from explorer.scenes.checked import LONGEST_TEXT
from explorer.scenes.exercise import Choice, Exercise, SteppedMethod
from explorer.scenes.scene import Scene
from explorer.views import loading, parts
from explorer.views.text import literal
from explorer.workers.proposals import SECONDS, Proposal

_KINDS = {
    "keep": "Keep few points, and get none wrong",
    "next": "Pick the point that a method keeps next",
}
_MOST_POINTS = {
    "keep": exercise.MOST_POINTS_TO_KEEP_FROM,
    "next": exercise.MOST_POINTS_TO_PICK_FROM,
}
_RULES = {
    "nn": "Nearest neighbor (NN)",
    "bc": "Ball cover (BC)",
    "wnn": "Weighted nearest neighbor (WNN)",
}
# What each rule asks of the kept points, as it reads after "points".
_GOALS = {
    "nn": "get none wrong under the nearest neighbor rule",
    "bc": "cover all the others with their balls",
    "wnn": "get none wrong with weights of your choice",
}
_USUAL_ROUNDS = 3
# A worker may have to start, and to compile the search, before its own time begins.
_TIMEOUT_SECONDS = 120


@st.dialog("Make an exercise")
def dialog(scene: Scene) -> None:
    """If the scene has an exercise already, the form begins from that one."""
    obstacle = obstacle_to(scene, "keep")
    if obstacle:
        st.info(obstacle)
        return
    before = scene.exercise.model_dump() if scene.exercise else {}
    kind = st.radio(
        "The task", list(_KINDS), _position(_KINDS, before.get("kind")), _KINDS.__getitem__
    )
    obstacle = obstacle_to(scene, kind)
    if obstacle:
        st.info(obstacle)
        return
    ask = _ask_to_keep if kind == "keep" else _ask_for_next
    fields = ask(scene, before)
    st.caption(
        "Share it from the Export menu, as a link, a scene file or a web page. "
        "The solution travels with it, so it is for practice and not for exams."
    )
    if not st.button("Open the exercise", type="primary"):
        return
    try:
        loading.load(posed(scene, Exercise.checked({"kind": kind, **fields})), points_only=False)
    except ValueError as error:
        st.error(literal(error))
        return
    st.toast("Share this exercise from the Export menu. Undo brings back your scene.")
    st.rerun()


def obstacle_to(scene: Scene, kind: str) -> str | None:
    """Why these points cannot carry an exercise of this kind, if they cannot."""
    count, most = len(scene.points.x), _MOST_POINTS[kind]
    if count == 0:
        return "There are no points yet. Draw some of two classes, or load an example."
    if count > most:
        limited = "An exercise" if kind == "keep" else "This kind of exercise"
        return (
            f"{limited} can have up to {most:,} points, and this scene has {count:,}. "
            "A few dozen work best."
        )
    if len(set(scene.points.classes)) < 2:
        return "All these points have one class. Add some of another class to make an exercise."
    if len(set(_run(scene, "1nn").labels)) < 2:
        return "All points but those of one class are set aside. Move them to spots of their own."
    return None


def _run(scene: Scene, method: str) -> wnn.Condensed:
    """On all points, since an exercise holds none out."""
    return wnn.condense(scene.points.coordinates, scene.points.codes, method, scene.settings.metric)


def _position(options: Any, chosen: str | None) -> int:
    return list(options).index(chosen) if chosen in options else 0


def _ask_for_prompt(before: dict[str, Any], usual: str) -> str:
    written = st.text_area(
        "Your prompt, or leave it empty for the one shown",
        before.get("prompt", ""),
        max_chars=LONGEST_TEXT,
        placeholder=usual,
        key="prompt",
    )
    return (written or "").strip() or usual


def _ask_to_keep(scene: Scene, before: dict[str, Any]) -> dict[str, Any]:
    rule = st.selectbox(
        "Rule", list(_RULES), _position(_RULES, before.get("rule")), _RULES.__getitem__
    )
    prompt = _ask_for_prompt(before, f"Keep a few points that {_GOALS[rule]}.")
    found: Proposal = parts.study(
        "propose",
        _TIMEOUT_SECONDS,
        X=scene.points.coordinates,
        y=scene.points.codes,
        rule=rule,
        metric=scene.settings.metric,
    )
    fewest = len(found.kept)
    st.markdown(grounds_for(found, rule))
    earlier = before["at_most"] if before.get("rule") == rule else fewest
    most = max(earlier, len(scene.points.x))
    label = f"Students may keep at most this many ({fewest:,} or more)"
    at_most = st.number_input(label, fewest, most, max(fewest, earlier))
    solution = Choice(kept=found.kept, weights=found.weights)
    return {"prompt": prompt, "rule": rule, "at_most": at_most, "solution": solution}


def grounds_for(found: Proposal, rule: str) -> str:
    """Where the proposed number comes from, and what is proven about it."""
    fewest = len(found.kept)
    if found.is_proven:
        claim = {
            "nn": "No smaller set is consistent without weights.",
            "bc": "No fewer balls cover all the points.",
            "wnn": "No smaller set is consistent, whatever its weights.",
        }[rule]
        source = f"**{fewest:,} points, by a proof.** {claim}"
    else:
        source = (
            f"**{fewest:,} points, by the search.** It found no smaller set within {SECONDS} "
            "seconds, but there is no proof that none exists."
        )
    if found.quick_size <= fewest:
        return source
    return (
        f"{source} The quick method *{parts.title_of(found.quick_method)}* keeps "
        f"{found.quick_size:,}. A number between the two makes the exercise easier."
    )


def _ask_for_next(scene: Scene, before: dict[str, Any]) -> dict[str, Any]:
    methods = get_args(SteppedMethod)
    method = st.selectbox(
        "Method", methods, _position(methods, before.get("method")), parts.title_of
    )
    title = parts.title_of(method)
    prompt = _ask_for_prompt(before, f"Which point does the method “{title}” keep next?")
    steps = len(_run(scene, method).indices)
    st.markdown(f"{title} keeps {steps:,} of these points. {wnn.METHODS[method].description}")
    if method == "cnn":
        st.caption("This method goes by the order of the rows, which the picture does not show.")
    left, right = st.columns(2)
    # Without its key, a field would forget what was typed whenever its bounds changed.
    given = left.number_input(
        "Steps shown at the start",
        0,
        steps - 1,
        min(before.get("given", 0), steps - 1),
        key="given",
    )
    most = min(steps - given, exercise.MOST_ROUNDS)
    rounds = right.number_input(
        "Points to pick", 1, most, min(before.get("rounds", _USUAL_ROUNDS), most), key="rounds"
    )
    return {"prompt": prompt, "method": method, "given": given, "rounds": rounds}
