"""A table of signals over time."""

import re
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from numpy.typing import DTypeLike

from . import _native
from ._arrays import Array, unpacked


class Trace(Mapping[str, Array]):
    """One row for each control step, as a mapping from a column's name to its values.

    `pandas.DataFrame(dict(trace))` makes a data frame of it.

    Attributes:
        columns: The names, as in the header of `homeon run --trace`.
        array: All values, with shape (steps, columns).
    """

    def __init__(self, columns: Sequence[str], array: Array) -> None:
        """Names the columns of `array`."""
        self.columns = tuple(columns)
        self.array = array
        self._places = {name: place for place, name in enumerate(self.columns)}

    @classmethod
    def _unpack(cls, columns: Sequence[str], data: bytearray) -> "Trace":
        return cls(columns, unpacked(data).reshape(-1, len(columns)))

    def select(self, pattern: str) -> Array:
        """The columns whose names fit a pattern such as `*_foot.contact`, side by side."""
        fits = re.compile(".*".join(map(re.escape, pattern.split("*")))).fullmatch
        places = [place for name, place in self._places.items() if fits(name)]
        if not places:
            raise self._missing(pattern)
        return self.array[:, places]

    def __getitem__(self, name: str) -> Array:
        """One column."""
        if name not in self._places:
            raise self._missing(name)
        return self.array[:, self._places[name]]

    def __contains__(self, name: object) -> bool:
        """Whether it has this column."""
        return name in self._places

    def __iter__(self) -> Iterator[str]:
        """The names of the columns."""
        return iter(self.columns)

    def __len__(self) -> int:
        """The number of columns."""
        return len(self.columns)

    def __eq__(self, other: object) -> bool:
        """Whether names and values are the same."""
        return (
            isinstance(other, Trace)
            and self.columns == other.columns
            and np.array_equal(self.array, other.array, equal_nan=True)
        )

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> Array:
        """The same as `array`."""
        return np.array(self.array, dtype=dtype) if copy else np.asarray(self.array, dtype=dtype)

    def __repr__(self) -> str:
        """Its size."""
        return f"<Trace of {len(self.array)} steps and {len(self)} columns>"

    def _missing(self, name: object) -> KeyError:
        advice = _native.suggest(str(name), list(self.columns))
        return KeyError(f"the trace has no column {name!r}; {advice}")
