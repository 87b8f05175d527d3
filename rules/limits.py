"""How much one request may ask for. Each default is far above real use."""

from __future__ import annotations

from pydantic import BaseModel, ConfigDict, PositiveInt


class Limits(BaseModel):
    model_config = ConfigDict(use_attribute_docstrings=True)

    max_trials: PositiveInt = 10_000_000
    """Monte Carlo trials of one budget."""
    max_simulation_work: PositiveInt = 200_000_000
    """Monte Carlo trials × inputs, over all the results of a request."""
    max_unpacked_bytes: PositiveInt = 20_000_000
    """The unpacked size of a workbook."""
    max_cells: PositiveInt = 50_000
    """The cells of an imported file."""
