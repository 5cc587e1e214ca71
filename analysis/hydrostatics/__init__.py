"""Exact integrals of closed meshes below a plane."""

from analysis.hydrostatics.upright import Hydrostatics, upright_hydrostatics

__all__ = ["Hydrostatics", "upright_hydrostatics"]
