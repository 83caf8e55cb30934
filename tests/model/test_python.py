"""Models as they are built and changed from Python."""

import numpy as np
import pytest

import fembeam


@pytest.fixture
def model(root):
    return fembeam.load(root / "meshes/anchored_wall.toml")


def test_the_base_builds_the_kind_that_the_keys_name_and_nothing_itself(model):
    assert fembeam.Model.from_dict(model.to_dict()) == model
    with pytest.raises(fembeam.InputError, match="only a base"):
        fembeam.Model(kind="wall")


def test_no_change_escapes_the_checks(model):
    assert model.wall.model_copy(update={"EI": 2e5}) == fembeam.replace(model, {"wall.EI": 2e5}).wall
    with pytest.raises(fembeam.InputError, match="did you mean 'EI'"):
        model.wall.model_copy(update={"ei": 2e5})
    with pytest.raises(fembeam.InputError, match="off the wall"):
        model.model_copy(update={"wall": fembeam.Wall(top=0.0, toe=-1.0, EI=1e5)})
    with pytest.raises(fembeam.InputError, match=r"fembeam\.replace"):
        model.wall.EI = 2e5


def test_whole_numbers_and_flags_may_come_from_numpy_or_have_an_exponent():
    vary = [fembeam.StudyInput(parameter="wall.EI", distribution="normal", cov=0.1)]
    study = fembeam.Study(samples=1e4, seed=np.int64(7), vary=vary)
    assert (study.samples, study.seed, type(study.samples)) == (10000, 7, int)
    assert fembeam.BeamSoil(k=1e4, tension=np.True_).tension is True
    for samples in (1.5, True, float("inf")):
        with pytest.raises(fembeam.InputError, match="whole number"):
            fembeam.Study(samples=samples, vary=vary)


def test_a_table_in_the_wrong_place_is_named_by_its_class(model):
    with pytest.raises(fembeam.InputError) as caught:
        fembeam.WallModel(wall=model.wall, layer=model.layer[0], load=[fembeam.BeamLoad(at=1.0, force=1.0)])
    assert dict(caught.value.problems) == {
        "layer": "a Layer is not allowed; put it in a list",
        "load.1": "a BeamLoad is not allowed; give a WallLoad",
    }
