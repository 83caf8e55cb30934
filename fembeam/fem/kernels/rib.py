"""Generated from elements/rib.py by `python -m elements`. Do not edit."""

import math

from fembeam._arrays import Floats
from fembeam._jit import kernel


@kernel
def stiffness(dx: float, dy: float, EI: float, GJ: float, softness: float, out: Floats) -> None:
    """Bending, shear and torsion."""
    t0 = (dx) ** 2
    t1 = 2.0 * t0
    t2 = (dy) ** 2
    t3 = 2.0 * t2
    t4 = 1.0 / (24.0 * softness + t1 + t3) ** 2
    t5 = EI * t4
    t6 = t0 + t2
    t7 = softness * t5 / t6
    t8 = 96.0 * t5 + 1152.0 * t7
    t9 = (1 / 2) * math.sqrt(t6)
    t10 = t8 * t9
    t11 = 48.0 * t5
    t12 = 576.0 * t7
    t13 = dx * t11 + dx * t12
    t14 = t13 * t9
    t15 = dy * t11 + dy * t12
    t16 = t15 * t9
    t17 = -t8 * t9
    t18 = 1.0 / (t6) ** 2
    t19 = GJ * t18
    t20 = t19 * t3
    t21 = 288.0 * t7
    t22 = t0 * t21
    t23 = 1.0 / EI
    t24 = (EI) ** 2
    t25 = t18 * t24
    t26 = t1 * t25
    t27 = 24.0 * t24 * t4
    t28 = t0 * t27
    t29 = t9 * (t20 + t22 + t23 * (t26 + t28))
    t30 = dx * dy
    t31 = 2.0 * t30
    t32 = t19 * t31
    t33 = t21 * t30
    t34 = t25 * t31
    t35 = t27 * t30
    t36 = t9 * (t23 * (t34 + t35) - t32 + t33)
    t37 = -t13 * t9
    t38 = t9 * (-t20 + t22 + t23 * (-t26 + t28))
    t39 = t9 * (t23 * (-t34 + t35) + t32 + t33)
    t40 = t1 * t19
    t41 = t2 * t21
    t42 = t25 * t3
    t43 = t2 * t27
    t44 = t9 * (t23 * (t42 + t43) + t40 + t41)
    t45 = -t15 * t9
    t46 = t9 * (t23 * (-t42 + t43) - t40 + t41)
    out[0, 0] = t10
    out[0, 1] = t14
    out[0, 2] = t16
    out[0, 3] = t17
    out[0, 4] = t14
    out[0, 5] = t16
    out[1, 0] = t14
    out[1, 1] = t29
    out[1, 2] = t36
    out[1, 3] = t37
    out[1, 4] = t38
    out[1, 5] = t39
    out[2, 0] = t16
    out[2, 1] = t36
    out[2, 2] = t44
    out[2, 3] = t45
    out[2, 4] = t39
    out[2, 5] = t46
    out[3, 0] = t17
    out[3, 1] = t37
    out[3, 2] = t45
    out[3, 3] = t10
    out[3, 4] = t37
    out[3, 5] = t45
    out[4, 0] = t14
    out[4, 1] = t38
    out[4, 2] = t39
    out[4, 3] = t37
    out[4, 4] = t29
    out[4, 5] = t36
    out[5, 0] = t16
    out[5, 1] = t39
    out[5, 2] = t46
    out[5, 3] = t45
    out[5, 4] = t36
    out[5, 5] = t44


@kernel
def forces(dx: float, dy: float, EI: float, GJ: float, softness: float, out: Floats) -> None:
    """The moment at each end (sagging positive), the shear and the torque, for a unit of each unknown."""
    t0 = (dx) ** 2
    t1 = (dy) ** 2
    t2 = 1.0 / (24.0 * softness + 2.0 * t0 + 2.0 * t1)
    t3 = EI * t2
    t4 = 12.0 * t3
    t5 = t0 + t1
    t6 = math.sqrt(t5)
    t7 = 1.0 / t6
    t8 = dx * t7
    t9 = 6.0 * t2 * t6
    t10 = dx * t9
    t11 = t10 + t8
    t12 = EI * t7
    t13 = dy * t7
    t14 = dy * t9
    t15 = t13 + t14
    t16 = -t4
    t17 = t10 - t8
    t18 = -t13 + t14
    t19 = 24.0 * t3 * t7
    t20 = -t4 * t8
    t21 = -t13 * t4
    t22 = GJ / t5
    t23 = dy * t22
    t24 = dx * t22
    out[0, 0] = t4
    out[0, 1] = t11 * t12
    out[0, 2] = t12 * t15
    out[0, 3] = t16
    out[0, 4] = t12 * t17
    out[0, 5] = t12 * t18
    out[1, 0] = t16
    out[1, 1] = -t12 * t17
    out[1, 2] = -t12 * t18
    out[1, 3] = t4
    out[1, 4] = -t11 * t12
    out[1, 5] = -t12 * t15
    out[2, 0] = -t19
    out[2, 1] = t20
    out[2, 2] = t21
    out[2, 3] = t19
    out[2, 4] = t20
    out[2, 5] = t21
    out[3, 0] = 0.0
    out[3, 1] = t23
    out[3, 2] = -t24
    out[3, 3] = 0.0
    out[3, 4] = -t23
    out[3, 5] = t24
