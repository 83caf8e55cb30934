"""The options by which `infer` and `fit` read a file of readings."""

from typing import Annotated, Literal

import typer

Length = Literal["m", "cm", "mm", "um", "ft", "in"]

Base = Annotated[
    str | None,
    typer.Option(metavar="NAME|FILE", help="The base survey, which is subtracted from the others."),
]
Unit = Annotated[Length | None, typer.Option(help="The unit of displacement, if the heading has none.")]
LevelUnit = Annotated[
    Length | None, typer.Option(help="The unit of level or depth, if the heading has none.")
]
Vertical = Annotated[
    Literal["level", "depth"] | None,
    typer.Option(help="What the column of places holds, if it does not say."),
]
Datum = Annotated[
    float | None, typer.Option(metavar="LEVEL", help="The level (m) of depth zero. Default: the wall's top.")
]
Positive = Annotated[
    Literal["right", "left"] | None, typer.Option(help="Where a positive reading points. Default: right.")
]
Cumulative = Annotated[
    bool, typer.Option("--cumulative", help="The readings are sums from the toe up, with correlated errors.")
]
Noise = Annotated[
    float | None,
    typer.Option(
        metavar="MM",
        help="The standard deviation of a reading, or of an interval if cumulative. Default: estimated.",
    ),
]
Gauge = Annotated[
    float | None,
    typer.Option(metavar="MM", help="The deviation over one probe length for one unit of a raw A0 or A180."),
]
Sheet = Annotated[str | None, typer.Option(metavar="NAME", help="The sheet of a workbook.")]
Decimal = Annotated[Literal[".", ","] | None, typer.Option(help="The decimal mark, if it is ambiguous.")]


def metres(millimetres: float | None) -> float | None:
    return None if millimetres is None else millimetres / 1000


def number(text: str, option: str, wanted: str) -> float:
    """A number that is part of an option's text."""
    try:
        return float(text)
    except ValueError:
        raise typer.BadParameter(f"{text!r} is not a number; give {wanted}", param_hint=option) from None
