"""What shows itself as a player when it is the last expression of a cell."""

from collections.abc import Callable
from typing import Any, ClassVar


class Displayable:
    """The package sets `_player` when it is imported, because low layers cannot import it."""

    _player: ClassVar[Callable[[Any], Any]]

    def _repr_mimebundle_(self, **options: Any) -> Any:
        return Displayable._player(self)._repr_mimebundle_(**options)
