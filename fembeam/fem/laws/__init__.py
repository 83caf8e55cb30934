"""Spring laws. Each maps the force that a linear spring would have, t, to the force and d(force)/dt.

No law softens, so the energy stays convex. To add one: a file here, and its lines below.
"""

from fembeam._jit import kernel
from fembeam.fem.laws.chandra import chandra
from fembeam.fem.laws.kondner import kondner

LINEAR, KONDNER, CHANDRA = range(3)


@kernel
def respond(law: int, trial: float, parameter: float) -> tuple[float, float]:
    """The force and its derivative by `trial`."""
    if law == KONDNER:
        return kondner(trial, parameter)
    if law == CHANDRA:
        return chandra(trial, parameter)
    return trial, 1.0
