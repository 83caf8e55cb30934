"""Damaged .shi files: each is refused with a line number, or the damage changed nothing that matters."""

import random
import re

import numpy as np
import pytest

import fembeam


def outcome(load, content):
    """The model, or the line of the refusal."""
    try:
        return load(content)
    except fembeam.InputError as error:
        lines = [re.fullmatch(r"line (\d+)", problem.where) for problem in error.problems]
        assert all(lines), error
        assert error.file.endswith("quay.shi")
        return int(lines[0][1])


def test_a_file_cut_anywhere_is_refused_at_its_last_line(quay, load):
    for length in random.Random(1).sample(range(40, len(quay) - 2), 200):
        assert outcome(load, quay[:length]) == len(quay[:length].splitlines())


@pytest.mark.parametrize("copies", [0, 2])
def test_a_lost_or_repeated_line_never_changes_the_wall_in_silence(quay, load, copies):
    def untitled(model):
        keys = model.to_dict()
        return keys | {"title": "", "stage": [stage | {"name": ""} for stage in keys["stage"]]}

    lines, whole = quay.splitlines(), untitled(load(quay))
    refused = 0
    for number, line in enumerate(lines):
        found = outcome(load, "\n".join([*lines[:number], *[line] * copies, *lines[number + 1 :]]))
        if isinstance(found, int):
            refused += 1
        else:
            assert untitled(found) == whole or found.notes, f"line {number + 1}: {line}"
    assert refused > 0.6 * len(lines)


@pytest.mark.parametrize("junk", ["1,5", "nan", "1e999", "x", "\0\0\0", "--2"])
def test_a_spoilt_number_is_refused_at_its_own_line(quay, load, junk):
    whole, refused = load(quay), 0
    numbers = list(re.finditer(r"(?<=[ =])-?\d+\.\d+(E\+\d+)?", quay))
    for number in random.Random(junk).sample(numbers, 60):
        found = outcome(load, quay[: number.start()] + junk + quay[number.end() :])
        assert found in (quay.count("\n", 0, number.start()) + 1, whole)
        refused += found != whole
    assert refused > 25


@pytest.mark.parametrize("seed", range(6))
def test_random_damage_gives_a_line_or_a_wall_that_solves(quay, load, seed):
    rng, solved = random.Random(seed), 0
    words = [b"0", b"-1", b"1e9", b"-1e25", b"0.0001", b"99999", b"\n", b"[", b" ", b"\xff", b"="]
    for _ in range(100):
        data = quay.encode("cp1252")
        for _ in range(rng.randint(1, 2)):
            start, end = rng.choice([found.span() for found in re.finditer(rb"[-\d.]+|\n", data)])
            data = data[:start] + rng.choice(words) + data[end + rng.choice([0, 0, 0, 0, 30]) :]
        model = outcome(load, data)
        if not isinstance(model, int):
            try:
                stages = fembeam.solve(model, "banded").standing
            except fembeam.SolverError:
                continue
            assert all(np.isfinite([stage.displacement, stage.moment]).all() for stage in stages)
            solved += 1
    assert solved > 10


@pytest.mark.parametrize("content", [b"", b"kind = 'wall'\n", b"INPUT FILE FOR D-FOUNDATIONS\n"])
def test_another_kind_of_file_is_named_as_such(load, content):
    with pytest.raises(fembeam.InputError, match="line 1: this is not a D-Sheet Piling input file"):
        load(content)
