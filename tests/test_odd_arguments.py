"""An argument of an unusual type means what its user meant, or is refused with the reason."""

import numpy as np
import pandas as pd
import pytest

from matchproof import BadInput, Enclosure, draw, family, from_matrix, game, load, save
from matchproof.formats import loads

NU = family("triangle", 2)


def test_the_game_takes_its_names_from_a_series():
    def resources(weights):
        return game(weights=weights, arrivals=2).distribution[0][1].resources

    assert resources(pd.Series({"x": 1, "y": 2})) == {"x": 1, "y": 2}
    assert resources(pd.Series([1, 2])) == {"a": 1, "b": 2}


@pytest.mark.parametrize(
    "shape",
    [
        {"weights": pd.DataFrame([[5, 7]])},
        {"weights": np.array(3)},
        {"weights": [1, 1], "probabilities": {1: "1/2"}},
    ],
)
def test_the_game_takes_no_labels_for_numbers(shape):
    with pytest.raises(BadInput, match="expected a list"):
        game(arrivals=2, **shape)


@pytest.mark.parametrize("weights", [pd.Series([1, 2, 3]), {"a": 1, "b": 2, "c": 3}])
def test_columns_without_names_drop_no_weight(weights):
    with pytest.raises(BadInput, match="do not tell the weights of 2 columns"):
        from_matrix(pd.DataFrame([[0.5, 0.25]] * 3), weights)


@pytest.mark.parametrize("path", [3, NU, "a\0b.svg"])
def test_a_path_that_names_no_file(path):
    found = game([NU])
    writers = [lambda x: save(NU, x), lambda x: draw(NU, x)]
    for call in (load, found.save_algorithm, found.save_certificate, *writers):
        with pytest.raises(BadInput, match="path: expected a file's name"):
            call(path)


def test_only_an_instance_is_saved(tmp_path):
    with pytest.raises(BadInput, match="expected an instance"):
        save([[0.5]], tmp_path / "nu.json")


def test_a_seed_may_come_from_numpy():
    assert family("random", 3, seed=np.int64(5)) == family("random", 3, seed=5)
    with pytest.raises(BadInput, match="seed: expected a whole number"):
        family("random", 3, seed=[5])


def test_a_negative_value_shows_only_its_own_digits():
    assert Enclosure.of("-1/3").with_decimal() == "-1/3 = -0.333333333333…"
    assert repr(Enclosure.of("-1/3") + "1e-60").startswith(f"-0.{'3' * 18}…")


def test_a_label_too_long_for_a_number():
    with pytest.warns(UserWarning, match=r"line 2: .* is a word among numbers"):
        loads(f"arrival,resource\n{'9' * 200},a\n1,a\n2,b\n")
