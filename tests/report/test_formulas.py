import re
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

from matchproof.claims.phrases import phrase
from matchproof.notation import (
    ALG,
    OPT_STAR,
    ALG_with,
    OPT_in_order,
    b_matching,
    e,
    exp,
    for_all,
    general,
    perturbation,
    w,
    whole,
)
from matchproof.report.formulas import displayed_quotient, mathml, typeset


def parsed(markup):
    return ElementTree.fromstring(f"<p>{markup}</p>")


def sketch(element):
    """Return the markup in a notation like TeX's, which is short enough to compare."""
    inner = [sketch(child) for child in element]
    if element.tag in ("msub", "msup", "mfrac"):
        sign = {"msub": "_", "msup": "^", "mfrac": " over "}[element.tag]
        text = f"{{{inner[0]}}}{sign}{{{inner[1]}}}"
    else:
        text = (element.text or "") + "".join(inner)
    return (f"${text}$" if element.tag == "math" else text) + (element.tail or "")


n, t, nu, u = whole("n"), whole("t"), general("ν"), b_matching("u")


@pytest.mark.parametrize(
    ("said", "expected"),
    [
        (phrase("For $p_it = p_t$, keep a coin."), "For ${p}_{it}={p}_{t}$, keep a coin."),
        (((1 - 1 / n) ** (n + 1)).phrase(), "${(1−1/n)}^{n+1}$"),
        (ALG_with(perturbation("g"), nu).phrase(), "${ALG}_{g}(ν)$"),
        (for_all(nu, OPT_in_order(nu) > 0).phrase(), "$OPT(ν)$ in order$>0$ for every general $ν$"),
        ((ALG(u) >= (1 - 1 / e) * OPT_STAR(u)).phrase(), "$ALG(u)≥$ $(1−1/e)·OPT*(u)$"),
    ],
)
def test_a_formula_is_set_from_its_terms(said, expected):
    assert sketch(parsed(mathml(said))) == expected


def test_a_displayed_fraction_is_stacked():
    shown = displayed_quotient(w(n, t), 1 - exp(t / n), 1 - n)
    assert sketch(parsed(shown)) == "$w(t)={1−{e}^{t/n}} over {1−n}$"


@pytest.mark.parametrize(
    ("sentence", "expected"),
    [
        ("p_it is p(1 − p)^(k−1)", "p<sub>it</sub> is p(1 − p)<sup>k−1</sup>"),
        ("Coq accepted lemma_3_1_for_opt", "Coq accepted lemma_3_1_for_opt"),
        ("50000000001 of 1/2000000000", "5·10<sup>10</sup> + 1 of 1/(2·10<sup>9</sup>)"),
        ("0.10000000000 or 100000000012", "0.10000000000 or 100000000012"),
    ],
)
def test_a_plain_sentence_gets_its_indices_and_exponents(sentence, expected):
    assert typeset(sentence) == expected


@given(
    st.lists(st.sampled_from([*"apx12 ()[]^_/=<>&,.²“”", " ", "<b>", "OPT", "word"])).map("".join)
)
def test_any_sentence_gives_sound_markup_and_loses_no_letter(sentence):
    root = parsed(typeset(sentence))
    assert root.find(".//b") is None
    kept = re.compile(r"[a-zA-Z0-9<>&=,.]")
    assert kept.findall("".join(root.itertext()).replace("²", "2")) == kept.findall(
        sentence.replace("²", "2")
    )
