import re
from dataclasses import replace
from html import unescape
from pathlib import Path

from matchproof.claims import pages, paper
from matchproof.claims.catalogue import ids
from matchproof.claims.ledger import Entry, Evidence, Ground, Status, entries
from matchproof.report import hard_instance
from matchproof.report.bounds import proved_bounds
from matchproof.report.corrections import corrections_section
from matchproof.report.dependencies import dependency_graph
from matchproof.report.markup import join
from matchproof.report.paper import paper_page

RECORD = "the proved bound, 0.5712"


def words(markup):
    return unescape(re.sub(r"<[^>]*>", "", markup))


def part(page, element, anchor):
    return re.search(rf'<{element} id="{anchor}".*?</{element}>', page, re.DOTALL)[0]


def test_each_claim_has_its_status_evidence_control_and_trusted_steps(ledger, page_on_the_paper):
    assert "4 claims, and every check came out as expected" in page_on_the_paper
    for entry in ledger:
        line = words(part(page_on_the_paper, "details", entry.id))
        assert all(evidence.label in line for evidence in entry.evidence)
        assert (entry.formal or "") in line
        assert ("Control" in line) == bool(entry.controls)
        assert all(fact in line for fact in entry.below("fact"))


def test_a_correction_has_its_graph_both_sides_and_its_repair(page_on_the_paper):
    section = part(page_on_the_paper, "section", "corrections")
    assert "An instance of 1 resource, 1 arrival, 1 edge" in section
    assert re.search(r"3/4≠\D*1", words(section))
    assert "Repair" in section


def test_a_false_equation_names_its_two_sides():
    claim = paper.load("lemma-3.1-for-balance")
    section = corrections_section(entries([claim._run(claim._checks[1], thorough=False)]))
    assert "Balance(ν)5/4≠E[Balance(u)]9/8" in words(join(section.content))


def test_the_paper_is_linked_and_a_bound_stands_beside_the_published_one(page_on_the_paper):
    assert 'href="https://arxiv.org/abs/2308.09767"' in page_on_the_paper
    assert "Perturbed Greedy is at most 0.5712-competitive." in words(page_on_the_paper)
    assert re.search(r"0\.5712.*0\.624", words(part(page_on_the_paper, "section", "bounds")))


def test_each_bound_takes_its_figure_from_its_claim():
    proved = (Evidence(Status.PROVED, True, ""),)
    ledger = [Entry(claim, paper.load(claim).statement, proved, ()) for claim in ids()]
    found = [str(bound.factor) for _, bound in proved_bounds(ledger)]
    assert found[:4] == ["0.5712", "(√5 − 1)/2", "0.585", "0.584"]


def test_the_hard_instance_is_computed():
    ratios, limit, crossings = hard_instance.curve()
    assert crossings == (32, 93)
    assert "0.6516075" < ratios[10] < "0.6516095"
    assert "0.61796106" < limit < "0.61796107"


def test_the_chart_marks_each_level_and_the_manual_has_the_same(page_on_the_paper):
    stored = (Path(__file__).parents[2] / "docs" / "hard-instance.svg").read_text("utf-8")
    for chart in (part(page_on_the_paper, "section", "hard-instance"), stored):
        for label in ("1 − 1/e = 0.6321…", "bound, 0.624", "0.61796…", "n = 32", "n = 93", RECORD):
            assert label in words(chart)
    assert "the record" in words(part(page_on_the_paper, "section", "records"))


def test_what_failed_is_shown_and_earns_no_section(ledger):
    failure = Evidence(Status.FAILED, False, "the checker rejects <it>")
    page = paper_page([replace(entry, evidence=(*entry.evidence, failure)) for entry in ledger])
    assert "Not as expected: w-bounds" in words(page)
    assert page.count("the checker rejects &lt;it&gt;") == len(ledger)
    for absent in (
        "every check came out",
        "Proved for",
        'id="corrections"',
        'id="records"',
        'id="bounds"',
        "-competitive",
        RECORD,
    ):
        assert absent not in page


def test_the_graph_has_an_arrow_into_each_claim_for_each_that_it_uses():
    def entry(claim, below):
        grounds = tuple(Ground("claim", name, "") for name in below)
        return Entry(claim, "", (Evidence(Status.PROVED, True, "", grounds=grounds),), ())

    written = {claim: pages.read(claim) for claim in ids() if pages.path(claim).exists()}
    graph = dependency_graph([entry(claim, proof.rests_on) for claim, proof in written.items()])
    boxes = {
        claim: (int(x), int(y) + 18)
        for claim, x, y in re.findall(r'href="#([^"]+)".*?<rect x="(\d+)" y="(-?\d+)"', graph)
    }
    curves = re.findall(r'd="M(\d+) (\d+)C[\d. ]+ (\d+) (\d+)(h86)?"', graph)

    def reached(x, y):
        for x0, y0, x1, y1, passes in curves:
            if (int(x0), int(y0)) == (x + 86, y):
                yield from reached(int(x1), int(y1)) if passes else [(int(x1) + 7, int(y1))]

    for claim, place in boxes.items():
        users = [boxes[user] for user, proof in written.items() if claim in proof.rests_on]
        assert sorted(reached(*place)) == sorted(users)
    assert len(set(boxes.values())) == len(boxes) > 10
