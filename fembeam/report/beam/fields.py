"""A beam's whole curves, for CSV and for ParaView."""

import numpy as np

from fembeam.analysis.beam.results import UNITS, BeamEnvelope, BeamStageResult
from fembeam.report.view import Column, Grid, Table

_CURVES = ("x", "displacement", "rotation", "moment", "shear", "pressure", "line_force")


def curves(stage: BeamStageResult) -> Table:
    """Every curve of a stage, under the names that results.json uses."""
    return Table("curves", "Curves", [Column(name, UNITS[name], getattr(stage, name)) for name in _CURVES])


def envelope(extremes: BeamEnvelope) -> Table:
    """The least and the greatest value at each x."""
    columns = [Column(name, UNITS[name.split("_")[0]], values) for name, values in vars(extremes).items()]
    return Table("envelope", "Envelope", columns)


def grid(stage: BeamStageResult) -> Grid:
    """The beam as a line along x. It moves along -y, which is down in ParaView's first view."""
    points, displacement = np.zeros((2, len(stage.x), 3))
    points[:, 0], displacement[:, 1] = stage.x, -stage.displacement
    # No cell joins the two halves of a jump.
    starts = np.flatnonzero(np.diff(stage.x) > 0)
    values = {name: getattr(stage, name) for name in _CURVES[1:]}
    values |= {"displacement": displacement, "settlement": stage.displacement}
    return Grid(points, [("line", np.column_stack([starts, starts + 1]))], values)
