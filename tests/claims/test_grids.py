from itertools import permutations

import pytest

from matchproof import formats, grid
from matchproof.claims.grids import b_matching_grid, graphs
from matchproof.model.classes import CLASSES, narrowest_class


def test_every_graph_comes_once():
    assert (
        len(set(graphs()))
        == len(list(graphs()))
        == sum(2 ** (n * m) for n in (1, 2, 3) for m in (1, 2, 3))
    )
    assert graphs((2, 2)).larger().says == "every graph up to 2 by 3"


def test_a_general_grid_is_the_whole_product():
    found = set(grid(max_resources=2, max_arrivals=2))
    assert len(found) == sum(2**n * 3 ** (n * m) for n in (1, 2) for m in (1, 2))


def columns(nu, order):
    return tuple((nu.r[i], *(row.get(i) for row in nu.edges)) for i in order)


@pytest.mark.parametrize("kind", CLASSES)
def test_one_listing_order_covers_every_instance_and_stays_in_the_class(kind):
    def made(**options):
        return grid(kind, max_resources=2, max_arrivals=2, **options)

    covered = {
        columns(nu, order) for nu in made(up_to_order=True) for order in permutations(range(nu.n))
    }
    assert covered == {columns(nu, range(nu.n)) for nu in made()}
    assert max(map(narrowest_class, made()), key=CLASSES.index) == kind


@pytest.mark.parametrize(
    "cases", [grid("time-correlated", max_resources=1), b_matching_grid((2, 2), [0, 1], [1, 2])]
)
def test_instances_pass_the_checks_of_a_file(cases):
    assert [formats.loads(formats.dumps(nu)) for nu in cases] == list(cases) != []
