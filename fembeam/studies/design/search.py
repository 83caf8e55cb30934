"""The search for the highest toe that passes. Toes are whole centimetres, counted downward.

A longer wall is not always better: it can attract more moment, or reach weak soil or artesian water. So the
whole range is scanned, and the search looks closer wherever the scan hints at a pass between two failures.
"""

from collections.abc import Callable, Iterable, Sequence
from math import inf
from typing import NamedTuple

from fembeam.studies.design.results import Check

Judge = Callable[[int], "Verdict"]


class Verdict(NamedTuple):
    """What fails, and the largest utilisation, which is infinite for a collapse."""

    fails: tuple[str, ...]
    utilisation: float = inf


def verdict_of(checks: Iterable[Check], prefix: str = "") -> Verdict:
    """The verdict on a wall that stands."""
    checks = list(checks)
    fails = dict.fromkeys(prefix + check.name for check in checks if not check.ok)
    return Verdict(tuple(fails), max((check.utilisation or 0.0 for check in checks), default=0.0))


def first_between(judge: Judge, low: int, high: int) -> int | None:
    """The first pass after `low`, which fails, up to `high`. It looks wherever the verdict changes."""
    if high - low <= 1 or judge(low).fails == judge(high).fails:
        return None if judge(high).fails else high
    middle = (low + high) // 2
    found = first_between(judge, low, middle)
    return first_between(judge, middle, high) if found is None else found


def _in_dip(judge: Judge, low: int, best: int, high: int) -> int | None:
    """The first pass in a dip of the utilisation. All three fail, and `best` fails least."""
    start = low
    while high - low > 2:
        probe = (low + best) // 2 if best - low > high - best else (best + high + 1) // 2
        if not judge(probe).fails:
            return first_between(judge, start, probe)
        if judge(probe).utilisation < judge(best).utilisation:
            low, best, high = (low, probe, best) if probe < best else (best, probe, high)
        else:
            low, high = (probe, high) if probe < best else (low, probe)
    return None


def first_pass(judge: Judge, scan: Sequence[int]) -> int | None:
    """The first toe that passes, in the range of `scan`. `judge` should remember its verdicts."""
    if not judge(scan[0]).fails:
        return scan[0]
    for i in range(1, len(scan)):
        before, here, after = scan[i - 1], scan[i], scan[min(i + 1, len(scan) - 1)]
        found = first_between(judge, before, here)
        if found is None:
            least = judge(here).utilisation * (1 + 1e-6)
            if judge(after).fails and least < min(judge(before).utilisation, judge(after).utilisation):
                found = _in_dip(judge, before, here, after)
        if found is not None:
            return found
    return None


def passing_onward(judge: Judge, scan: Sequence[int]) -> int | None:
    """The toe from which all the longer ones of `scan` pass. None if the longest fails."""
    last = next((i for i in reversed(range(len(scan))) if judge(scan[i]).fails), -1)
    if last in (-1, len(scan) - 1):
        return scan[0] if last < 0 else None
    low, high = scan[last], scan[last + 1]
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if judge(middle).fails else (low, middle)
    return high
