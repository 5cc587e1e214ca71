"""A hull or room from a mesh file: read, put into the ship's axes, and closed."""

import os
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ships.document import MeshFile
from ships.errors import InputError
from ships.files.content import gunzipped, read_file
from ships.files.meshes import read_obj, read_stl
from ships.geometry.mesh import Floats
from ships.geometry.repair import Repaired, repair
from ships.geometry.solids import NotASolidError

METRES_PER_UNIT = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "in": 0.0254}
_READERS = {".stl": read_stl, ".obj": read_obj}


@dataclass(frozen=True)
class BareHull:
    """A hull file with no ship around it. Its units are a parameter of the analysis, so it is closed only then."""

    name: str
    content: bytes

    def solid(self, **placement: object) -> Repaired:
        return load_mesh(self.content, MeshFile.parse({"file": self.name, **placement}))


def is_hull_file(name: str) -> bool:
    return _suffix(name) in _READERS


def read_hull(path: str | os.PathLike[str]) -> BareHull:
    return BareHull(Path(path).name, read_file(Path(path)))


def load_mesh(content: bytes, source: MeshFile) -> Repaired:
    name = source.file
    if not is_hull_file(name):
        raise InputError.at(name, f"a mesh file must end in {' or '.join(_READERS)}, with .gz if gzipped")
    mesh = _READERS[_suffix(name)](gunzipped(content, name), name)
    if not (np.abs(mesh.vertices) < 1e12).all():
        raise InputError.at(name, "has a coordinate that is not a finite number")
    if not len(mesh.faces):
        raise InputError.at(name, "has no faces")
    forward, up = _unit_vector(source.forward), _unit_vector(source.up)
    matrix = np.array([forward, np.cross(up, forward), up]) * METRES_PER_UNIT[source.units] * source.scale
    try:
        return repair(mesh.with_faces(mesh.faces).transformed(matrix, source.offset), mirror=source.mirror)
    except NotASolidError as error:
        raise InputError.at(name, str(error)) from None


def _suffix(name: str) -> str:
    return Path(name.lower().removesuffix(".gz")).suffix


def _unit_vector(axis: str) -> Floats:
    return np.eye(3)["xyz".index(axis[1])] * (1 if axis[0] == "+" else -1)
