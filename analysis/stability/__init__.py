"""Floating position and righting levers, intact and damaged."""

from analysis.stability.floating import Equilibrium, equilibrium
from analysis.stability.levers import GzCurve, gz_curve

__all__ = ["Equilibrium", "GzCurve", "equilibrium", "gz_curve"]
