"""Finding faces that bound no volume: bulkheads and decks inside a hull, and fins of no thickness outside it."""

import numpy as np

from ships.geometry.mesh import Floats, Mesh
from ships.geometry.topology import Edges

SAMPLES = 12  # for each patch
MOST_TESTS = 4e8  # of a point against a face; a mesh in more pieces than this allows is rebuilt instead
HIGHEST_BULWARK = 0.3  # of her height
MOST_FINS = 0.25  # of the whole area; more than this is a hull with a side missing, not fins
# A point this far into its face, rather than at the centre, is unlikely to line up with an edge of a regular mesh.
WITHIN_FACE = np.array([0.2763, 0.3419, 0.3818])


def loose_sheets(mesh: Mesh) -> np.ndarray:
    """Whether each face belongs to a patch with the same thing, ship or sea, on both its sides."""
    edges = Edges.of(mesh)
    patches = edges.patches()
    suspects = np.unique(patches[np.flatnonzero(edges.sharing != 2) // 3])
    internal, fins = np.zeros((2, len(mesh.faces)), dtype=bool)
    if patches.max() == 0 or len(suspects) * SAMPLES * len(mesh.faces) > MOST_TESTS:
        return internal
    vectors, rays = mesh.area_vectors(), _Rays(mesh)
    areas = mesh.face_areas
    for patch in suspects:
        faces = np.flatnonzero((patches == patch) & (areas > 0))
        shares = np.cumsum(areas[faces])
        samples = (
            faces[np.searchsorted(shares, (np.arange(SAMPLES) + 0.5) / SAMPLES * shares[-1])] if len(faces) else faces
        )
        verdicts = set()
        for face in np.unique(samples):
            point, nudge = WITHIN_FACE @ mesh.vertices[mesh.faces[face]], 1e-6 * mesh.size * vectors[face] / areas[face]
            front, back = rays.surroundings(point + nudge), rays.surroundings(point - nudge)
            verdicts.add("inside" if front == back != "sea" else "outside" if front == back else "skin")
        if "skin" not in verdicts:
            (fins if "outside" in verdicts else internal)[patches == patch] = True
    if _closed_without(mesh, internal | fins) or areas[fins].sum() < MOST_FINS * areas[~internal].sum():
        internal |= fins
    # A bulwark has the sea on one side only, like her skin; but she is closed without it, and it is low.
    attached, free = (
        np.isin(patches, patches[np.flatnonzero(test) // 3]) for test in (edges.sharing > 2, edges.sharing == 1)
    )
    bulwarks = attached & free & ~internal
    low = bulwarks.any() and np.ptp(mesh.triangles[bulwarks][:, :, 2]) < HIGHEST_BULWARK * np.ptp(mesh.bounds[:, 2])
    return internal | bulwarks if low and _closed_without(mesh, internal | bulwarks) else internal


def _closed_without(mesh: Mesh, faces: np.ndarray) -> bool:
    return not faces.all() and bool((Edges.of(mesh.with_faces(mesh.faces[~faces])).sharing == 2).all())


class _Rays:
    def __init__(self, mesh: Mesh) -> None:
        self._corners = mesh.triangles
        self._low, self._high = self._corners.min(axis=1).T.copy(), self._corners.max(axis=1).T.copy()

    def surroundings(self, point: Floats) -> str:
        """Fore and aft are not looked at, since a transom may be open."""
        abreast = np.flatnonzero((self._low[0] <= point[0]) & (point[0] <= self._high[0]))
        across, above = (self._hits(point, abreast, axis) for axis in (1, 2))
        if not ((across < 0).any() and (across > 0).any() and (above < 0).any()):
            return "sea"
        return "covered" if (above > 0).any() else "open above"

    def _hits(self, point: Floats, faces: np.ndarray, axis: int) -> Floats:
        """Signed distances to the faces that a line along `axis` meets."""
        corners = self._corners[faces] - point
        x, other = corners[:, :, 0], corners[:, :, 3 - axis]
        weights = np.roll(x, -1, axis=1) * np.roll(other, -2, axis=1) - np.roll(x, -2, axis=1) * np.roll(
            other, -1, axis=1
        )
        met = ((weights >= 0).all(axis=1) | (weights <= 0).all(axis=1)) & (weights.sum(axis=1) != 0)
        return (weights[met] * corners[met, :, axis]).sum(axis=1) / weights[met].sum(axis=1)
