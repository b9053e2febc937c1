"""What a model's `radial` returns, under the name by which users' models import it."""

from supremum.processes.bessel import Radial

__all__ = ["Radial"]
