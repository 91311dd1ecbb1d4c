"""Methods that users write. Their answers are checked like any other input."""

import hashlib
import re
import sys
import traceback
from collections.abc import Callable, Iterable
from functools import lru_cache
from importlib import invalidate_caches
from inspect import Parameter, signature
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple, TypeVar
from uuid import uuid4

from wnn._basics.checks import as_rows, as_weights
from wnn._basics.types import RULES, Rule
from wnn._condensing.methods import BUILT_IN, OPEN_NAMES, Method, forget_plugin, registry
from wnn._condensing.options import OPTIONS
from wnn._metrics.metric import Precomputed
from wnn._problem.run import Run, Selection
from wnn._problem.sample import Sample
from wnn._problem.sizes import size_to_keep

F = TypeVar("F", bound=Callable[..., Any])

# The options that a plug-in may heed.
_OFFERED = ("size", "seed")

# The names of the methods that each file registered.
_loaded_from: dict[Path, list[str]] = {}
# The modules that each file imported from its own folder.
_imported_beside: dict[Path, list[str]] = {}
# The names that have been registered since the latest file began to load.
_registered: list[str] = []


class PluginFile(NamedTuple):
    """A file as it was when it was loaded."""

    path: str
    source: bytes
    loading: str  # differs each time, since the modules beside the file may have changed


def method(name: str, rule: Rule = "nn", *, heeds: Iterable[str] = ()) -> Callable[[F], F]:
    """Register a function `(X, y)` as a method, under `name`.

    It returns the rows to keep, or a pair of rows and weights. Under the rules "bc" and "wnn",
    weights that it leaves out are the distances to the nearest enemy. It is not shown rows that
    were set aside, and under a learned metric it is shown the mapped points. The first line of its
    docstring describes it.

    `heeds` may list "size" and "seed", which the function then gets as arguments of those names.
    The size is a count, and at most `len(y)`. If none was asked for, it is the function's own
    default, or else the square root of the number of rows.
    """
    if not isinstance(name, str) or not re.fullmatch(r"\w[\w .+-]{0,59}", name):
        raise ValueError(
            f'A method needs a short, plain name, as in @wnn.method("mine"); not {name!r}.'
        )
    if name == "by-hand" or (name in BUILT_IN and name not in OPEN_NAMES):
        raise ValueError(f"The name {name!r} belongs to a built-in method.")
    if rule not in RULES:
        raise ValueError(f"Unknown rule {rule!r}. Use one of: {', '.join(RULES)}.")
    heeded = _checked_heeds(heeds)

    def register(function: F) -> F:
        if heeded:
            _check_arguments(name, function, heeded)
        registry[name] = plugin_method(name, rule, function, heeded)
        _registered.append(name)
        return function

    return register


def _checked_heeds(heeds: Any) -> tuple[str, ...]:
    is_list = isinstance(heeds, Iterable) and not isinstance(heeds, str)
    listed = list(heeds) if is_list else [heeds]
    for option in listed:
        if option not in _OFFERED:
            raise ValueError(f'A plug-in can heed "size" and "seed", but not {option!r}.')
    return tuple(dict.fromkeys(listed))


def _check_arguments(name: str, function: Callable[..., Any], heeds: tuple[str, ...]) -> None:
    try:
        signature(function).bind("X", "y", **dict.fromkeys(heeds))
    except TypeError:
        raise ValueError(
            f"{name} heeds {' and '.join(heeds)}, so its function must take "
            f"(X, y, {', '.join(heeds)})."
        ) from None


def plugin_method(
    name: str, rule: Rule, function: Callable[..., Any], heeds: tuple[str, ...]
) -> Method:
    description = (function.__doc__ or "").strip().partition("\n")[0] or "From your plug-in."
    checked = Checked(name, rule, function, heeds)
    strict = tuple(option for option in heeds if OPTIONS[option].strict)
    return Method(name, name, rule, description, checked, plugin=True, options=strict, heeds=heeds)


def load_plugin(path: str | Path) -> list[str]:
    """Run a Python file, and return the names of the methods that it registered.

    Loading a file again replaces its methods.
    """
    file = Path(path).resolve()
    if not file.is_file():
        raise ValueError(f"There is no plug-in file {path}.")
    for name in _loaded_from.pop(file, []):
        forget_plugin(name)
    _registered.clear()
    try:
        _run(PluginFile(str(file), file.read_bytes(), uuid4().hex))
    except (Exception, SystemExit) as error:
        raise ValueError(f"{file.name} raised {_describe(error, str(file))}") from error
    finally:
        _loaded_from[file] = list(_registered)
    if not _registered:
        raise ValueError(f'{file.name} registers no method. Mark one with @wnn.method("name").')
    return list(_registered)


@lru_cache(maxsize=16)
def methods_in(plugin: PluginFile) -> dict[str, Method]:
    """The methods of a file that another process loaded. They are not left registered."""
    before = dict(registry)
    _registered.clear()
    try:
        _run(plugin)
        return {name: registry[name] for name in _registered}
    finally:
        for name in set(_registered) - set(before):
            del registry[name]
        registry.update(before)


def _run(plugin: PluginFile) -> None:
    """Run the file as a module. Its name is always the same, so that numba's cache finds it."""
    file = Path(plugin.path)
    _prepare_imports(file)
    module = ModuleType(f"wnn_plugin_{hashlib.sha256(bytes(file)).hexdigest()[:8]}")
    module.__file__ = str(file)
    sys.modules[module.__name__] = module
    before = set(sys.modules)
    try:
        exec(compile(plugin.source, file, "exec"), vars(module))
    finally:
        imported = set(sys.modules) - before
        _imported_beside[file] = [name for name in imported if _folder_of(name) == file.parent]
        for name in _registered:
            if isinstance(checked := registry[name]._function, Checked):
                checked.file = plugin


def _prepare_imports(file: Path) -> None:
    """Let the file import the modules that stand beside it now."""
    folder = str(file.parent)
    sys.path[:] = [folder, *(entry for entry in sys.path if entry != folder)]
    changed = _imported_beside.pop(file, [])
    # A plug-in in another folder may have imported modules of the same names.
    namesakes = [
        name
        for names in _imported_beside.values()
        for name in names
        if name in sys.modules
        and _folder_of(name) != file.parent
        and file.with_name(f"{name}.py").exists()
    ]
    for name in (*changed, *namesakes):
        sys.modules.pop(name, None)
    invalidate_caches()


def _folder_of(module_name: str) -> Path | None:
    file = getattr(sys.modules[module_name], "__file__", None)
    return Path(file).parent if file else None


def _describe(error: BaseException, file: str) -> str:
    lines = [
        frame.lineno
        for frame in traceback.extract_tb(error.__traceback__)
        if frame.filename == file
    ]
    place = f" in line {lines[-1]}" if lines else ""
    return f"{type(error).__name__}{place}: {error}"


class Checked:
    """A user's function, called as a built-in method is, with its answer checked."""

    file: PluginFile | None = None  # the file that registered it, if `load_plugin` ran one
    heeds: tuple[str, ...] = ()

    def __init__(
        self, name: str, rule: Rule, function: Callable[..., Any], heeds: tuple[str, ...]
    ) -> None:
        self._name = name
        self.rule = rule
        self.function = function
        self.heeds = heeds

    def __call__(self, sample: Sample, run: Run) -> Selection:
        everything = slice(None)
        if isinstance(sample.metric, Precomputed):
            X = sample.distances(everything)
        else:
            X = sample.points if sample.learned else sample.features(everything)
        options = self._options(sample, run)
        try:
            answer = self.function(X.copy(), sample.labels.copy(), **options)
        except (Exception, SystemExit) as error:
            file = getattr(getattr(self.function, "__code__", None), "co_filename", "")
            raise ValueError(f"{self._name} raised {_describe(error, file)}") from error
        try:
            return self._selection(sample, answer)
        except ValueError as error:
            raise ValueError(f"{self._name} gave a malformed answer. {error}") from None

    def _options(self, sample: Sample, run: Run) -> dict[str, int]:
        options = {"seed": run.seed} if "seed" in self.heeds else {}
        if "size" in self.heeds and (run.size or not self._has_default_size()):
            options["size"] = size_to_keep(sample, run.size)
        return options

    def _has_default_size(self) -> bool:
        size = signature(self.function).parameters.get("size")
        return size is not None and size.default is not Parameter.empty

    def _selection(self, sample: Sample, answer: Any) -> Selection:
        is_pair = isinstance(answer, tuple) and len(answer) == 2 and hasattr(answer[0], "__len__")
        rows = as_rows(answer[0] if is_pair else answer, len(sample))
        if is_pair and answer[1] is not None:
            weights = as_weights(answer[1], len(rows))
            if self.rule == "nn" and (weights != 1).any():
                raise ValueError('Weights other than 1 need rule="wnn" or rule="bc".')
            return Selection(rows, weights)
        if self.rule == "nn":
            return Selection(rows)
        return Selection(rows, sample.radii[rows])
