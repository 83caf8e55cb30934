"""samples.csv, written as the samples come."""

import csv
import io
from collections.abc import Mapping

import numpy as np
from pydantic_core import to_json

from fembeam._arrays import Floats
from fembeam.io.csv import as_text
from fembeam.studies.study.evaluate import Status
from fembeam.studies.study.plan import FIRST_INPUT, NUMBER, STAGE, STATUS

NAME = "samples.csv"
_WORDS = np.array([status.name.lower() for status in Status], dtype=object)


def header(units: Mapping[str, str]) -> bytes:
    """The first row. Excel needs the byte-order mark to read UTF-8."""
    names = [as_text(f"{name} [{unit}]" if unit else name) for name, unit in units.items()]
    row = io.StringIO()
    csv.writer(row).writerow(["sample", *names, "status", "failed_stage"])
    return row.getvalue().encode("ascii" if row.getvalue().isascii() else "utf-8-sig")


def rows(records: Floats) -> bytes:
    """A row for each record, with every digit. What a sample lacks is an empty cell."""
    stage = records[:, STAGE].astype(int).astype(object)
    stage[stage == 0] = None
    columns = [
        records[:, NUMBER].astype(int).tolist(),
        *(records[:, FIRST_INPUT:] + 0.0).T.tolist(),
        _WORDS[records[:, STATUS].astype(int)].tolist(),
        stage.tolist(),
    ]
    # pydantic's JSON writer prints floats ten times as fast as the csv module, and as exactly.
    text = to_json(list(zip(*columns, strict=True)), inf_nan_mode="null")[2:-2]
    return text.replace(b"],[", b"\r\n").replace(b"null", b"").replace(b'"', b"") + b"\r\n"
