"""The uncertainty that one measurand hands down a traceability chain."""

from __future__ import annotations

from dataclasses import dataclass

from units.real import Real
from units.unit import Unit


@dataclass(slots=True)
class Upstream:
    unit: Unit
    u: Real
    """Its u_c, unrounded; with `is_limit`, its U by the error-limit method."""
    is_limit: bool
    dof: Real | None
    dof_is_known: bool
    stated_u: Real | None
    """What its table prints in place of `u`."""
    stated_is_rounded: bool
    """Whether that figure is `u` rounded, and no slip."""
