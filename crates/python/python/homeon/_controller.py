"""Controllers, apart from any robot."""

import json
import os
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import Array, matrix, unpacked, vector
from ._errors import warn
from ._options import Settings, StrPath, typed
from ._trace import Trace


@dataclass(frozen=True)
class Neuron:
    """A neuron's full name, its kind, and the numbers that it has for itself."""

    name: str
    kind: str
    bias: float
    beta: float
    gamma: float
    delta: float


@dataclass(frozen=True)
class Synapse:
    """A connection between neurons. The output of its `gate`, if any, multiplies the weight."""

    source: str
    target: str
    weight: float
    gate: str | None


@dataclass(frozen=True)
class Port:
    """A neuron's tie to the robot: the signal in SI units is `offset` + `scale` * its value."""

    neuron: str
    signal: str
    scale: float
    offset: float


class Controller:
    """A checked controller. It holds its file's text, so it needs no disk once it is made.

    Give it to `run` as `controller=`, or to `evolve` as `start=`.
    """

    def __init__(self, source: "StrPath | Controller", *, set: Settings = None) -> None:
        """Reads a controller.

        Args:
            source: A file, the name of a bundled one, a run's folder for its best, or a controller.
            set: Keys to override, as in `{"defaults.delta": 0.1}`.
        """
        self._native = _native.Controller(_source(source), typed(set))
        warn(self._native.warnings())

    @classmethod
    def from_toml(cls, text: str) -> "Controller":
        """The controller that a file with this text describes."""
        controller = cls.__new__(cls)
        controller._native = _native.Controller((None, text), [])
        return controller

    def to_toml(self) -> str:
        """The text of its file."""
        return self._native.text()

    def save(self, path: StrPath) -> None:
        """Writes its file. This replaces another controller, but no other kind of file."""
        self._native.save(os.fspath(path))

    @property
    def neurons(self) -> list[Neuron]:
        """All neurons, with those of modules copied out."""
        return [Neuron(*fields) for fields in self._parts["neurons"]]

    @property
    def synapses(self) -> list[Synapse]:
        """All synapses, with those of modules copied out."""
        return [Synapse(*fields) for fields in self._parts["synapses"]]

    @property
    def sensors(self) -> list[Port]:
        """The neurons that read the robot, in the order in which `step` takes their values."""
        return [Port(*fields) for fields in self._parts["sensors"]]

    @property
    def motors(self) -> list[Port]:
        """The neurons that drive the robot, in the order in which `step` gives their outputs."""
        return [Port(*fields) for fields in self._parts["motors"]]

    @property
    def weights(self) -> Array:
        """The weight from neuron j to neuron i at [i, j], before gates and plasticity."""
        slots = {neuron.name: slot for slot, neuron in enumerate(self.neurons)}
        weights = np.zeros((len(slots), len(slots)))
        for synapse in self.synapses:
            weights[slots[synapse.target], slots[synapse.source]] = synapse.weight
        return weights

    def stepper(self) -> "Stepper":
        """The network at rest, to be stepped in a loop of your own."""
        return Stepper(self)

    def drive(self, sensed: ArrayLike) -> Trace:
        """Steps the network from rest, once for each row of values for its `sensors`.

        Returns each neuron's `.activation`, `.output`, `.receptor` and `.transmitter`.
        """
        rows = matrix("sensed", sensed, len(self.sensors), "of the controller's sensors")
        parts = ["activation", "output", "receptor", "transmitter"]
        columns = [f"{neuron.name}.{part}" for neuron in self.neurons for part in parts]
        return Trace._unpack(columns, self._native.drive(rows.tobytes(), len(rows)))

    @cached_property
    def _parts(self) -> dict[str, list[list[Any]]]:
        return dict(json.loads(self._native.parts()))

    def __reduce__(self) -> tuple[object, ...]:
        """Pickles as its text."""
        return Controller.from_toml, (self.to_toml(),)

    def __eq__(self, other: object) -> bool:
        """Whether the texts are the same."""
        return isinstance(other, Controller) and self.to_toml() == other.to_toml()

    def __hash__(self) -> int:
        """That of its text."""
        return hash(self.to_toml())

    def __repr__(self) -> str:
        """Its size."""
        return f"<Controller of {len(self.neurons)} neurons and {len(self.synapses)} synapses>"

    def _repr_svg_(self) -> str:
        return self._native.svg()


class Stepper:
    """A controller's running state. It works in neurons' units, as `homeon.gym.SceneEnv` does."""

    def __init__(self, controller: Controller) -> None:
        """Starts every neuron at an activation of 0, with strengths of 1."""
        self._native = _native.Stepper(controller._native)
        self._width = len(controller.sensors)

    def step(self, sensed: ArrayLike) -> Array:
        """Takes a value for each of the controller's `sensors`, and gives its `motors`' outputs."""
        values = vector("sensed", sensed, self._width, "of the controller's sensors")
        return unpacked(self._native.step(values.tobytes()))


def source_of(controller: StrPath | Controller | None) -> tuple[str | None, str] | None:
    """A controller as the native module takes it: a path or name, or else its text."""
    return None if controller is None else _source(controller)


def _source(controller: StrPath | Controller) -> tuple[str | None, str]:
    if isinstance(controller, Controller):
        return None, controller.to_toml()
    return os.fspath(controller), ""
