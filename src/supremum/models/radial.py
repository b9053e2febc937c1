"""What a model's `radial` returns."""

from supremum.processes.bessel import Radial

__all__ = ["Radial"]
