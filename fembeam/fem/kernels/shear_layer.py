"""Generated from elements/shear_layer.py by `python -m elements`. Do not edit."""

from fembeam._arrays import Floats
from fembeam._jit import kernel


@kernel
def triangle_gradient(xy: Floats, r: float, s: float, out: Floats) -> None:
    """∂w/∂x and ∂w/∂y at (r, s), for a unit deflection of each corner."""
    t0 = -xy[0, 1] + xy[2, 1]
    t1 = -xy[0, 0] + xy[1, 0]
    t2 = xy[0, 0] - xy[2, 0]
    t3 = xy[0, 1] - xy[1, 1]
    t4 = 1.0 / (t0 * t1 - t2 * t3)
    t5 = t0 * t4
    t6 = t3 * t4
    t7 = t1 * t4
    t8 = t2 * t4
    out[0, 0] = -t5 - t6
    out[0, 1] = t5
    out[0, 2] = t6
    out[1, 0] = -t7 - t8
    out[1, 1] = t8
    out[1, 2] = t7


@kernel
def quad_gradient(xy: Floats, r: float, s: float, out: Floats) -> None:
    """∂w/∂x and ∂w/∂y at (r, s), for a unit deflection of each corner."""
    t0 = (1 / 4) * s
    t1 = t0 - 1 / 4
    t2 = (1 / 4) * r
    t3 = t2 - 1 / 4
    t4 = -t3
    t5 = t2 + 1 / 4
    t6 = -t5
    t7 = t3 * xy[0, 1] + t4 * xy[3, 1] + t5 * xy[2, 1] + t6 * xy[1, 1]
    t8 = t3 * xy[0, 0] + t4 * xy[3, 0] + t5 * xy[2, 0] + t6 * xy[1, 0]
    t9 = -t1
    t10 = t0 + 1 / 4
    t11 = -t10
    t12 = t1 * xy[0, 1] + t10 * xy[2, 1] + t11 * xy[3, 1] + t9 * xy[1, 1]
    t13 = t1 * xy[0, 0] + t10 * xy[2, 0] + t11 * xy[3, 0] + t9 * xy[1, 0]
    t14 = 1.0 / (-t12 * t8 + t13 * t7)
    t15 = t14 * t7
    t16 = -t12 * t14
    t17 = t13 * t14
    t18 = -t14 * t8
    out[0, 0] = t1 * t15 + t16 * t3
    out[0, 1] = t15 * t9 + t16 * t6
    out[0, 2] = t10 * t15 + t16 * t5
    out[0, 3] = t11 * t15 + t16 * t4
    out[1, 0] = t1 * t18 + t17 * t3
    out[1, 1] = t17 * t6 + t18 * t9
    out[1, 2] = t10 * t18 + t17 * t5
    out[1, 3] = t11 * t18 + t17 * t4
