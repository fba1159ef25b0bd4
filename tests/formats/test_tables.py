import pytest
from flint import fmpq

from matchproof.errors import BadInput
from matchproof.formats import loads
from matchproof.model import Instance

NU = Instance({"a": "3/2", "b": 2}, [{"a": "1/3", "b": "1/4"}, {"b": 1}])
EDGES = "arrival,resource,probability,weight\n1,a,1/3,1.5\n1,b,0.25,2\n2,b,1,2\n"
MATRIX = "arrival,a,b\nweight,1.5,2\n1,1/3,0.25\n2,,1\n"

AS_TYPED = {
    "clean": lambda text: text,
    "tabs": lambda text: text.replace(",", "\t"),
    "semicolons": lambda text: text.replace(",", ";"),
    "decimal commas": lambda text: text.replace(",", ";").replace(".", ","),
    "tabs and decimal commas": lambda text: text.replace(",", "\t").replace(".", ","),
    "quoted decimal commas": lambda text: text.replace("0.25", '"0,25"').replace("1.5", '"1,5"'),
    "letter case": lambda text: text.replace("arrival", " Arrival ").replace("weight", "WEIGHTS"),
    "spaces": lambda text: text.replace(",", "\xa0, "),
    "empty rows": lambda text: "\n" + text.replace("\n", "\n\n,,\n"),
    "empty columns": lambda text: text.replace("\n", ",,\n"),
    "margin": lambda text: "".join(f",{line}\n" for line in text.splitlines()),
    "percent": lambda text: text.replace("0.25", "25 %"),
    "exponent": lambda text: text.replace("0.25", "2.5E-01"),
}
TITLES = [
    "",
    "My instance\n",
    "My instance,,\n,,\n",
    "Run 3, 2024\nby me; see notes\n",
    "Run 3, May, 2024\n",
    '"Hard" one\n',
    "[draft] two by two\n",
    "# weights, then arrivals\n",
    "Arrivals, by resource\n",
]


@pytest.mark.parametrize("text", [EDGES, MATRIX], ids=["edges", "matrix"])
@pytest.mark.parametrize("habit", AS_TYPED)
def test_tables_as_people_write_them(text, habit):
    for title in TITLES:
        assert loads(title + AS_TYPED[habit](text)) == NU, title


@pytest.mark.parametrize(
    "text",
    [
        "weight,probability,note,resource,arrival\n1.5,1/3,hm,a,1\n,1,,b,2\n2,.25,,b,1",
        "sep=;\narrival;a;b\n1;1/3;0,25\n2;0;1\nWeight;1,5;2",
        ",a,b\nweight,1.5,2\nearly,1/3,0.25\nlate,,1",
        "Title\n,,a,b\n,weight,1.5,2\n,early,1/3,0.25\n,late,,1",
        "Title, long\nday,a,b\nweight,1.5,2\nMonday,1/3,0.25\nTuesday,,1",
    ],
)
def test_other_layouts(text):
    assert loads(text) == NU


def test_missing_columns_mean_one():
    nu = Instance({"b": 1, "a": 1}, [{"b": 1, "a": 1}])
    assert loads("resource,arrival\nb,1\na,1") == loads(",b,a\n1,1,1") == nu


@pytest.mark.parametrize(
    ("labels", "order"),
    [("10 9 -1", "cba"), ("10.0 9.0 11.0", "bac"), ("t1 t9 t10", "abc")],
)
def test_whole_numbers_order_the_arrivals(labels, order):
    rows = (f"{label},{name}\n" for label, name in zip(labels.split(), "abc", strict=True))
    assert loads("arrival,resource\n" + "".join(rows)).arrivals == [{name: 1} for name in order]


def test_a_word_among_numbers_keeps_the_order_of_the_lines_and_says_so():
    with pytest.warns(UserWarning, match="line 3: arrival 'x' is a word among numbers"):
        assert loads("arrival,resource\n9,a\nx,b\n10,c").arrivals == [{"a": 1}, {"b": 1}, {"c": 1}]


def test_one_number_is_one_arrival():
    assert loads("arrival,resource\n1,a\n01,b").arrivals == [{"a": 1, "b": 1}]


@pytest.mark.parametrize("names", [("ресурс", "資源"), ("1", "2"), ("resource 1", "x, y;z"), "aA"])
def test_any_names(names):
    a, b = names
    nu = Instance({a: 1, b: 1}, [{a: "1/2", b: 1}])
    assert loads(f'Title\narrival,"{a}","{b}"\n1,0.5,1') == nu
    assert loads(f'arrival,resource,probability\n1,"{a}",0.5\n1,"{b}",1') == nu


def test_no_arrivals_and_no_edges_are_valid():
    assert loads("arrival,resource\n") == Instance({}, [])
    assert loads("arrival;a;b\n") == Instance({"a": 1, "b": 1}, [])
    assert loads(",a\n1,\n2,0") == Instance({"a": 1}, [{}, {}])
    assert loads("arrival,resource,probability\n1,a,0") == Instance({"a": 1}, [{}])


@pytest.mark.parametrize(
    "text", [";a\nweight;1,234", ",a\nweight,1.234", "\ta\nweight\t1,234\n1\t0,5"]
)
def test_the_table_shows_which_mark_is_decimal(text):
    assert loads(text).r == (fmpq(1234, 1000),)


REFUSED = [
    (EDGES.replace("0.25", "1.2"), "line 3, resource 'b': the probability '1.2' is above 1"),
    (";a\n1;1,2", "line 2, resource 'a': the probability '1,2' is above 1"),
    (MATRIX.replace("1.5", "−1"), "line 2, resource 'a': the weight '−1' is negative"),
    (MATRIX.replace("0.25", "NaN"), "line 3, resource 'b': 'NaN' is not a finite number"),
    (EDGES.replace("1.5", "inf"), "line 2, resource 'a': 'inf' is not a finite number"),
    (EDGES.replace("1/3", "1/0"), "line 2, resource 'a': '1/0' divides by zero"),
    (EDGES.replace("1/3", "45323"), "'45323' is above 1; it may be a fraction"),
    (EDGES + "01,a,1,1.5", "line 5: the edge from arrival '01' to resource 'a' stands twice"),
    (EDGES + "1,a,1/3,1.5", "stands twice, here and on line 2"),
    (EDGES + "3,a,1,4", "line 5: resource 'a' has two weights: '4' here and '1.5' on line 2"),
    (EDGES + "3,c,1,", "line 5: resource 'c' has no weight"),
    (EDGES + "3,a,,1.5", "line 5: the probability is missing"),
    (EDGES + ",a,1,1.5", "line 5: the arrival is missing"),
    (EDGES + "Source: mine", "line 5: the resource is missing in 'Source: mine'"),
    (EDGES + "#N/A,a,1,1.5", "line 5: the arrival is '#N/A', a missing value"),
    (EDGES + "3,a,0,5,1,5", "with decimal commas, put semicolons"),
    (EDGES + '3,"a,1,1.5\n4,a,1,1.5', "line 5: look for a stray quotation mark"),
    ('\t"a"b', "quotation mark ('\\t' expected"),
    (EDGES.replace("probability", "probabilty"), "'probabilty'; did you mean 'probability'?"),
    (EDGES.replace("weight", "resource"), "line 1: the column 'resource' stands twice"),
    ("arrival,resourse\n1,0\n2,1", "'resourse'; did you mean 'resource'?"),
    ("arrival,probability\n1,1", "the column 'resource' is missing"),
    ("arrival,resource\nt1,a\nT1,b", "line 3: arrival 'T1' stands twice"),
    ("arrival,resource\n1,é\n2,e\u0301", "spelt 'e\\u0301' and '\\xe9'"),
    ("from,to\nx,a", "read as a matrix: an edge list needs the columns"),
    (MATRIX + "weight,1,1", "line 5: two rows of weights"),
    (MATRIX.replace("1.5", ""), "line 2: resource 'a' has no weight"),
    (MATRIX.replace("a,b", "a,a"), "line 1: resource 'a' stands twice"),
    (MATRIX + "3,1,1,0.5", "line 5, column 4: '0.5' stands in a column that has no name"),
    (MATRIX + "2,1,", "line 5: arrival '2' stands twice"),
    (MATRIX + "0,1,", "line 5: arrival 0 stands below arrival 2"),
    (MATRIX + "Total,1/3,1", "line 5: arrival 'Total' is named like a total"),
    (MATRIX + "Source: mine", "does not look like an arrival"),
    ("day,a,b\n,1,0.5", "ambiguous whether 'day' is a resource"),
    ("day,a,b\nx,1,1\n,1,0.5", "line 3: the arrival has no label"),
    ("day,a,b\nx,oops,0.5\ny,1,1", "line 2, resource 'a': 'oops' is not a finite number"),
    (",a,b\nwieght,1,0.5", "'wieght' is named like weights; name it 'weight'"),
    ("a,b\n0.5,0.25\n1,1", "line 1: it is ambiguous whether 'a' is a resource"),
    ("resource,1,2\na,1,0.5\nb,1,", "whether 'resource' heads the rows or the columns"),
    ("1,0.5,0.25\n2,1,1", "line 1: expected a header"),
    ("t1,0.5,0.25\nt2,1,1", "line 1: expected a header"),
    ("\ta\nweight\t1,234", "the weight '1,234' is ambiguous"),
    (";a\nweight;1.234\n1;0,5", "the weight '1.234' is ambiguous"),
    (";a\nweight;1.234,5", "without thousands separators"),
    ("arrival:resource\n1:a", "neither JSON nor a table"),
]


@pytest.mark.parametrize(("text", "message"), REFUSED, ids=[message for _, message in REFUSED])
def test_a_fault_is_named_with_its_file_place_and_value(text, message):
    with pytest.raises(BadInput) as refusal:
        loads(text, "mine.csv")
    assert str(refusal.value).startswith("mine.csv: ")
    assert message in str(refusal.value)


@pytest.mark.parametrize(
    "date",
    ["3-Jan", "Jan-03", "01. Mrz", "1/3/2024", "2024-01-03 00:00:00", "01.03.", "01/03", "1月3日"],
)
def test_a_fraction_turned_into_a_date_is_refused(date):
    for text in (EDGES.replace("1/3", date), MATRIX.replace("1.5", date)):
        with pytest.raises(BadInput, match=f"line 2, resource 'a': .* '{date}' looks like a date"):
            loads(text)
