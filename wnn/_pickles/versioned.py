"""The base classes of whatever is pickled through a versioned state."""

from inspect import signature
from typing import Any, ClassVar

from wnn._pickles import VERSION, blank
from wnn._pickles.plain import State
from wnn._pickles.releases import upgraded

_VERSION_KEY = "_wnn_version"


class Versioned:
    """Pickles and copies as the plain data that `_state` gives and `_restore` takes.

    By default that is every attribute. A new attribute needs only a default in its class, which
    then serves the pickles that lack it.
    """

    _public_name: ClassVar[str]

    def _state(self) -> State:
        return dict(vars(self))

    def _restore(self, state: State) -> None:
        vars(self).update(state)

    def __reduce__(self) -> tuple[Any, ...]:
        is_ours = type(self).__module__.startswith("wnn.")
        kind = self._public_name if is_ours else type(self)
        return blank, (kind, VERSION), self.__getstate__()

    def __getstate__(self) -> State:
        return self._state() | {_VERSION_KEY: VERSION}

    def __setstate__(self, state: State) -> None:
        state = dict(state)
        version = state.pop(_VERSION_KEY, None)
        self._restore(upgraded(self._public_name, state) if version is None else state)


class VersionedEstimator(Versioned):
    """A parameter that was added after the estimator was pickled takes its default."""

    _public_name = "CondensedNeighborsClassifier"

    def _restore(self, state: State) -> None:
        for cls in reversed(type(self).__mro__):
            if issubclass(cls, VersionedEstimator):
                for name, parameter in signature(cls.__init__).parameters.items():
                    if parameter.default is not parameter.empty:
                        vars(self)[name] = parameter.default
        super()._restore(state)
