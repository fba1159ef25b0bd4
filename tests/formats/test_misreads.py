"""Each kind of table that could be misread in silence, beside honest tables that resemble it.

A bar stands for the end of a line.
"""

import io

import numpy
import pandas
import pytest

from matchproof import BadInput, Instance, from_matrix
from matchproof.formats import loads

pytestmark = pytest.mark.filterwarnings("error")

NU = Instance({"a": 1, "b": 1}, [{"a": "1/2", "b": "3/10"}, {"a": 1}])
EDGES = pandas.DataFrame(
    {"arrival": [1, 1, 2], "resource": list("aba"), "probability": [0.5, 0.3, 1]}
)


def read(text):
    return loads(text.replace("|", "\n"))


def refusal(text):
    with pytest.raises(BadInput, match=r"line \d") as caught:
        read(text)
    return str(caught.value)


REFUSED = {
    "list of edges": [
        "online,offline,p|1,0,0.5|2,1,0.3",
        "user,item|1,0|2,1",
        "arrival,shop,rate|1,0,0.5|2,1,1",
        "u,v,w|1,0,0.5|2,1,0.3",
        "V1,V2,V3|1,0,0.5|2,1,0.3",
        ",u,v,p|0,0,0,0.5|1,0,1,0.3|2,1,1,1",
    ],
    "whether 'a' is a resource": [
        "a,b|5e-1,2.5e-1|1e0,0",
        "a;b|5,0E-01;0,2|1;0,1",
        "a,b|0.5,0.2|NA,0.1",
        "# a b|5.0e-01 2.5e-01|1.0e+00 0.0e+00",
    ],
    "expected a header": ["1 1 0.5|1 2 0.3|2 1 1", "t1,2,0.5|t2,1,0.3", "t1,2|t2,1", "x,p|y,p/2"],
    "name it 'weight'": [
        "arrival,a,b|Gewicht,3,2|1,0.5,0.3|2,1,",
        "arrival,a,b|poids,1,0.5|Ann,0.5,0.3|Bob,1,",
    ],
    "several lines": [
        ",rate,rate|shop,0,1|query,,|boots,0.5,0.1",
        ",mean,max|,Acme,Brio|boots,0.5,0.1",
        "what,ctr,ctr|who,Acme,Brio|query,,|boots,0.5,0.1",
    ],
    "number the rows": [",Unnamed: 0,a,b|0,0,1,0|1,1,0.5,1"],
    "comment": [
        "arrival,resource|1,a|//2,b",
        "arrival,resource|1,a|%2,b",
        "resource,arrival|a,1|b,2|#c,3",
        "arrival,resource|1,a|2,b # late",
        "arrival,a,b|1,1,0|#2,1,1",
    ],
    "is no plain number": [
        "arrival,resource|1,a|2,b|Source: mine, 2024",
    ],
    "order is ambiguous": [
        "arrival,a,b|2,1,0|1e0,1,1",
    ],
}


@pytest.mark.parametrize(
    ("text", "cause"), [(text, cause) for cause, texts in REFUSED.items() for text in texts]
)
def test_a_doubtful_table_is_refused(text, cause):
    assert cause in refusal(text)


WARNED = {
    "if it lists the resources": ["kunde,laden|1,0|2,1", "müşteri,mağaza,oran|1,1,0.5|2,1,0.3"],
    "a word among numbers": [
        "arrival,a,b|r,1,0.5|t1,0.5,0.3|t2,1,",
        "arrival,a,b|foo,1,1|bar,1,0.5|1,0.5,0.3|2,1,",
        "arrival,resource|1,a|about 1,b|2,a",
        "arrival,resource|1,a|2,b|2?,a",
        "arrival,resource|1,a|2,b|Yekun,2",
    ],
    "named like weights": [
        "arrival,a,b|weight,1,1|capacity,1,1|t1,0.5,0.3",
        "arrival,a|Weight in kg,1|Ann,0.5",
    ],
    "weights stand in a row": ["arrival,a,b,reward|1,0.5,0.3,1|2,1,,0.5"],
}


@pytest.mark.parametrize(
    ("text", "doubt"), [(text, doubt) for doubt, texts in WARNED.items() for text in texts]
)
def test_a_lesser_doubt_brings_a_warning(text, doubt):
    with pytest.warns(UserWarning, match=f"line [0-9].*{doubt}"):
        assert read(text).m == text.count("|") - ("|weight" in text)


@pytest.mark.parametrize(
    "mark",
    [
        "NA",
        "nan",
        "NaN",
        "<NA>",
        "NULL",
        "None",
        "#N/A",
        "#NV",
        "#Н/Д",
        "#WERT!",
        "n.a.",
        "k.A.",
        "\\N",
        ".",
        "-",
        "?",
        "(blank)",
    ],
)
def test_a_missing_value_is_no_name(mark):
    for text in (f"arrival,resource|1,a|2,{mark}", f"arrival,resource|1,a|{mark},b"):
        assert f"{mark!r}, a missing value" in refusal(text)
    assert "for no edge write 0" in refusal(f"arrival,a,b|1,0.5,{mark}")


@pytest.mark.parametrize("one", ["1.0", "01", "+1", "1.", "1e0", "1.000000e+00", "１", "١", "'1"])
def test_spellings_of_one_number(one):
    assert "stands twice" in refusal(f"arrival,resource|1,1|2,{one}")
    assert "stands twice" in refusal(f"arrival,1,{one}|1,0.5,0.3")
    assert read(f"arrival,resource,probability|2,a,1|1,a,0.5|{one},b,0.3") == NU


@pytest.mark.parametrize(
    "text",
    [
        "arrival,a,b|1,0.5,0.25|2,0.25,0.25|3,0.75,0.5",
        "arrival,a,b|Ann,1,0|Bob,0,1|Cem,1,1",
        "arrival,a,b|Ann,0.5,0.5|Bob,0.5,0.5|Cem,0.5,0.5",
        "arrival,r1,r2,hub|1,0.5,0.5,1|2,0.5,0.5,1",
        "arrival,r1,r2,hub|1,0.5,0,0.5|2,0,0.25,0.25",
        "arrival,a,b|Max,1,0.5|Min,0.2,0.1|Lee,0.3,0.3",
        "arrival,a,b|t1,1,0.5|t2,0.2,0.1|last,0.1,0.3",
        "arrival,a,b|price list,1,0.5|weight loss,0.2,0.1|value pack,0.1,0.3",
        "arrival,a,b|3d printer,1,0.5|hats,0.2,0.1|ps5,0.1,0.3",
        "arrival,taxi,bus|t1,1,0.5|t2,0,0.3|t3,1,0.1",
        "arrival,EU,NA,APAC|1,0.5,0.3,0.1",
        "arrival,left,right|1,1,0|2,1,1",
        "arrival,index,bond|1,0.3,1|2,0.4,0",
        "arrival,p,q|1,1,0.5|2,0,0.3",
        "day,p|1,0.5|2,0.3",
        "t,u,v|1,1,0|2,1,1",
        "time,a,b|0.5,1,0.2|0.7,0.1,1",
        ",0,1|0,1,0.5|1,0,0.3",
        "#,a,b|1,0.5,1|2,1,0",
        "arrival,C#,Room #3,Na|#1,1,0.5,0|#2,0.2,0.3,0.1",
    ],
)
def test_an_honest_matrix_keeps_its_meaning(text):
    header, *rows = (line.split(",")[1:] for line in text.split("|"))
    assert read(text) == from_matrix(rows, names=header)


def test_a_row_of_weights_settles_that_a_table_is_a_matrix():
    text = "arrival,item,score|t1,1,0.5|t2,0,0.3|spoiler,1,0.1"
    assert "add a row named 'weight'" in refusal(text)
    assert read(text + "|weight,1,1").m == 3


def saved_by_numpy(**options):
    text = io.StringIO()
    numpy.savetxt(text, EDGES.to_numpy(), fmt="%s", **options)
    return text.getvalue()


@pytest.mark.parametrize(
    "text",
    [
        EDGES.to_csv(),
        EDGES.to_csv(sep=" "),
        EDGES.to_string(),
        EDGES.to_string(index=False),
        EDGES.reset_index().to_csv(),
        EDGES.iloc[[2, 0, 1]].to_csv(sep=";", decimal=","),
        pandas.read_csv(io.StringIO(EDGES.to_csv())).to_csv(),
        EDGES.pivot_table("probability", "arrival", "resource").to_csv(),
        EDGES.pivot_table("probability", "arrival", "resource").reset_index().to_csv(),
        EDGES.pivot_table("probability", "arrival", "resource", fill_value=0).to_string(),
        saved_by_numpy(header=" ".join(EDGES), footer="the end"),
        saved_by_numpy(header="Run 3\n" + ",".join(EDGES), delimiter=",", comments="% "),
        '"","arrival","resource","probability"|"1",1,"a",0.5|"2",1,"b",0.3|"3",2,"a",1',
        '"arrival" "resource" "probability"|"1" 1 "a" 0.5|"2" 1 "b" 0.3|"3" 2 "a" 1',
        '"a" "b"|"1" 0.5 0.3|"2" 1 0',
        "arrival,a,b|1,0.5,0.3|# the second day|2,1,",
        ",a,b,arrival|0,0.5,0.3,1|1,1,,2",
        "a;Arrival;b|0,5;t1;0,3|1;weight;1|1;t2;",
        "a b arrival|0.5 0.3 boots|1 0 hats",
        "Run 3, arrivals|day,a,b|1,0.5,0.3|2,1,",
        "arrival,a,b,Remarks|1,0.5,0.3,checked|2,1,,",
    ],
    ids=lambda text: text[:30],
)
def test_what_tools_write_by_default(text):
    assert read(text) == NU
