"""Totals and the order of arrivals follow one rule in matrices, edge lists and data frames."""

import io
import warnings

import numpy
import pandas
import pytest

from matchproof import BadInput, Instance, RoundedFloatWarning, from_matrix, loads

pytestmark = pytest.mark.filterwarnings("error")

CELLS = [[0.11, 0.32, 0.05], [0.4, 0.07, 0.21], [0.23, 0.16, 0.3]]
FRAME = pandas.DataFrame(CELLS, ["Ann", "Bob", "Cem"], ["Oslo", "Rome", "Lima"])


def as_edges(frame):
    return frame.stack().rename_axis(["arrival", "resource"]).rename("probability").to_csv()


READERS = {
    "frame": from_matrix,
    "matrix": lambda frame: loads(frame.to_csv()),
    "semicolons": lambda frame: loads(frame.to_csv(sep=";", decimal=",")),
    "edge list": lambda frame: loads(as_edges(frame)),
}


@pytest.fixture(params=READERS)
def read(request):
    return READERS[request.param]


def with_a_last(name, statistic="mean"):
    """Yield the frame with a column of this name, and with such a row."""
    yield FRAME.assign(**{name: FRAME.agg(statistic, axis=1).round(3)})
    yield pandas.concat([FRAME, FRAME.agg(statistic).round(3).to_frame(name).T])


@pytest.mark.parametrize(
    "name", ["All", "(all)", "Grand Total", "SUM:", "avg", "合計", "Итого", "Σ"]
)
def test_a_last_label_that_is_a_word_for_a_total_is_refused_whatever_its_numbers(read, name):
    for frame in with_a_last(name, "min"):
        with pytest.raises(BadInput, match="named like a total") as refusal:
            read(frame)
        assert repr(name) in str(refusal.value)


@pytest.mark.parametrize("name", ["All", "Yekun", "both sides"])
def test_the_margins_of_a_pivot_table_are_refused_under_any_name(read, name):
    records = pandas.DataFrame({"t": list("xxxyy"), "i": list("aabab"), "p": [0.1, 0.3, 1, 0, 0.5]})
    frame = records.pivot_table("p", "t", "i", margins=True, margins_name=name).round(2)
    with pytest.raises(BadInput, match=f"arrival '{name}'.*resource '{name}'"):
        read(frame)
    assert read(frame.iloc[:-1, :-1]) == Instance(
        {"a": 1, "b": 1}, [{"a": 0.2, "b": 1}, {"b": 0.5}]
    )


def test_a_shared_label_is_no_total_if_it_is_a_number_or_one_of_several(read):
    for index, columns in [("123", "453"), (["Ann", "Bob", "Cem"], ["Bob", "Ann", "Cem"])]:
        frame = pandas.DataFrame(CELLS, list(index), list(columns))
        assert read(frame) == from_matrix(CELLS, names=list(columns))


@pytest.mark.parametrize("statistic", ["sum", "mean"])
def test_a_pattern_in_the_numbers_only_warns(read, statistic):
    for frame in with_a_last("Yekun", statistic):
        with pytest.warns(UserWarning, match=f"'Yekun' is the {statistic} of the others"):
            assert read(frame).edges == from_matrix(frame.to_numpy()).edges


@pytest.mark.parametrize(
    "labels", ["Total,Bob,Cem", "Ann,Mon Total,Cem", "Ann,Bob,All days", "Ann,Bob,max"]
)
def test_other_labels_of_summaries_warn(read, labels):
    for axis in (0, 1):
        with pytest.warns(UserWarning, match="may be a total or another summary"):
            assert read(FRAME.set_axis(labels.split(","), axis=axis)).edges == read(FRAME).edges


IN_ORDER = [
    "t2|t9|t10",
    "day 1 slot 10|day 2 slot 9|day 10 slot 1",
    "-1.5|0.25|0.5",
    "t0.25|t0.5|t1",
    "1.9|1.10|1.11",
    "9:05|09:30:10|10:00",
    "12:10 AM|11:30 am|1:05 PM",
    "2023-12-31|2024-01-02 08:00|2024-01-02T09:00:00.5",
    "2024-03-01T10:00+02:00|2024-03-01T09:00Z|2024-03-01T05:00-05:00",
    "31.12.2023|30.01.2024|01.02.2024",
    "12/31/23|1/13/24|2/1/24",
    "31/12/2023 9:00|13/01/2024 8:00|13/01/2024 10:00",
    "30 Dec 2023|Jan 2nd, 2024|1 February 2024",
    "Q4 2023|Q1 2024|Q2 2024",
    "Jan|Feb|Mar",
    "Tue|Wednesday|Fri",
    "1st|2nd|10th",
]


@pytest.mark.parametrize("labels", IN_ORDER)
def test_labels_that_state_another_order_bring_a_warning(read, labels):
    frame = FRAME.set_axis(labels.split("|"))
    assert read(frame) == read(FRAME)
    for rows in ([0, 2, 1], [1, 0, 2], [2, 1, 0]):
        with pytest.warns(UserWarning, match="stands below"):
            assert read(frame.iloc[rows]) == from_matrix(FRAME.iloc[rows])


def test_the_order_of_a_pivot_table_and_of_pandas_times_is_checked(read):
    records = pandas.DataFrame({"t": [f"t{t}" for t in range(1, 12)], "i": "a", "p": 0.5})
    with pytest.warns(UserWarning, match="'t2' stands below 't11'"):
        read(records.pivot(index="t", columns="i", values="p"))
    for index in (
        pandas.date_range("2024-03-01", periods=3, freq="13h", tz="UTC"),
        pandas.period_range("2023Q4", periods=3, freq="Q"),
        pandas.to_timedelta([90, 600, 90_000], unit="s"),
    ):
        assert read(FRAME.set_axis(index)) == read(FRAME)
        with pytest.warns(UserWarning, match="stands below"):
            read(FRAME.set_axis(index[::-1]))


def test_whole_numbers_out_of_order_sort_an_edge_list_and_refuse_a_matrix():
    frame = FRAME.set_axis([1, 10, 2])
    assert loads(as_edges(frame)) == from_matrix(frame.sort_index())
    for read in (READERS["frame"], READERS["matrix"]):
        with pytest.raises(BadInput, match="arrival 2 stands below arrival 10"):
            read(frame)


def test_a_frames_labels_may_stand_in_any_column():
    assert from_matrix(FRAME.assign(arrival=[1, 2, 3])) == from_matrix(FRAME)


def test_a_row_that_a_frame_has_twice_arrives_twice():
    with pytest.warns(UserWarning, match="row 2: arrival 'Ann' stands twice"):
        assert from_matrix(FRAME.iloc[[0, 0]]).edges == from_matrix([CELLS[0]] * 2).edges


def saved(cells, **options):
    text = io.StringIO()
    rows = numpy.column_stack([numpy.arange(len(cells), dtype=cells.dtype), cells])
    numpy.savetxt(text, rows, header="arrival a b c", **options)
    return text.getvalue()


def test_the_digits_of_savetxt_mean_the_floats_that_were_saved():
    cells = numpy.random.default_rng(0).integers(0, 1001, (100, 3)) / 1000
    assert loads(saved(cells)) == from_matrix(cells)
    assert from_matrix([[f"{x:.18e}" for x in row] for row in cells]) == from_matrix(cells)
    assert loads(f"% bip weighted\n1 1 {0.3:.18e}") == Instance({1: 1}, [{1: "3/10"}])


@pytest.mark.parametrize(
    ("dtype", "form"), [(float, "%.17g"), (float, "%.20f"), (numpy.float32, "%.18e")]
)
def test_other_floats_printed_in_full_bring_a_warning(dtype, form):
    with pytest.warns(RoundedFloatWarning, match='write "(0.3|3/10)"'):
        loads(saved(numpy.array([[0.3, 0.5, 1]], dtype), fmt=form))


@pytest.mark.parametrize(
    "cell", ["0.30000000000000001", "3.000000000000000001e-01", f"{2**-25:.18e}"]
)
def test_a_long_decimal_that_is_no_floats_noise_is_exact(cell):
    with warnings.catch_warnings(action="error"):
        assert loads(f"arrival,a\n1,{cell}") == Instance({"a": 1}, [{"a": cell}])
