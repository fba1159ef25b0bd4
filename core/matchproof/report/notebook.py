"""How instances and results look in a notebook. Styles are inline, and follow its theme."""

from base64 import b64encode
from collections.abc import Iterable, Iterator
from functools import singledispatch

from flint import fmpq

from matchproof.algorithms.moves import HEADINGS, remarks
from matchproof.algorithms.strategy import MOST_SHOWN, TableAlgorithm
from matchproof.api.game import Game
from matchproof.api.guarantees import Guarantee
from matchproof.base.enclosure import Enclosure
from matchproof.base.spelling import counted
from matchproof.engine.estimates.estimate import Estimate
from matchproof.engine.explain import Policy
from matchproof.engine.in_p.values import EvaluationInP
from matchproof.engine.values import Evaluation
from matchproof.engine.vanishing.values import VanishingEvaluation
from matchproof.model import Adwords, AnyInstance, BMatching, Instance
from matchproof.model.classes import setting_text
from matchproof.model.instances import size_text
from matchproof.report import bipartite, captions, guarantees, ratios_in_p
from matchproof.report.drawing import Drawing, rendered
from matchproof.report.figures import name_label, notation
from matchproof.report.markup import Content, Html, join, tag
from matchproof.search.worst import WorstCase

_MOST_DRAWN = 4
_OPEN_LEVELS = 2
_LEFT = "text-align: left"


def svg(thing: object) -> str | None:
    """Return the picture of a drawing, or of an instance that is small enough for a graph."""
    if isinstance(thing, Drawing):
        return rendered(thing.instance, "svg").decode()
    if isinstance(thing, AnyInstance) and bipartite.fits(thing):
        return rendered(thing, "svg").decode()
    return None


@singledispatch
def html(thing: object) -> str | None:
    """Return a table or a tree, unless `svg` has a picture."""
    return None


@html.register
def _summary(nu: AnyInstance) -> Html | None:
    if bipartite.fits(nu):
        return None
    if nu.is_in_p:
        return _table([("size", size_text(nu)), ("setting", setting_text(nu))])
    edges = [x for row in nu.edges for x in row.values()]
    numbers = {
        "weight": () if isinstance(nu, Adwords) else nu.r,
        "budget": () if isinstance(nu, Instance) else nu.b,
        captions.edge_word(nu): () if isinstance(nu, BMatching) else edges,
    }
    ranges = [(word, _range(found)) for word, found in numbers.items() if found]
    rows = [("size", size_text(nu)), ("setting", setting_text(nu)), *ranges]
    return join(_table(rows), tag("p", tag("code", "draw"), " shows it as a matrix."))


@html.register
def _evaluation(found: Evaluation) -> Html:
    rows = [("algorithm", found.algorithm.with_decimal(), found.algorithm.method)]
    if found.benchmark is not None:
        undefined = "undefined, as the benchmark is 0"
        ratio = undefined if found.ratio is None else found.ratio.with_decimal()
        rows += [
            ("benchmark", found.benchmark.with_decimal(), found.benchmark.method),
            ("ratio", ratio, ""),
        ]
    return _table(rows)


@html.register
def _evaluation_in_p(found: EvaluationInP) -> Html:
    return join(
        _table(found.rows()), _image(ratios_in_p.rendered(found, "svg"), "A plot against p")
    )


@html.register
def _vanishing(found: VanishingEvaluation) -> Html:
    return _table(found.rows())


@html.register
def _estimate(found: Estimate) -> Html:
    return _table(line.split(maxsplit=1) for line in str(found).splitlines())


@html.register
def _policy(policy: Policy) -> Html:
    return _branch(policy, None, 0)


@html.register
def _worst_case(found: WorstCase) -> Html:
    tried = f"{counted(found.evaluations, 'candidate')}; a worse instance may exist"
    return join(
        _table([("ratio", found.ratio.with_decimal()), ("tried", tried)]), _shown(found.instance)
    )


@html.register
def _game(game: Game) -> Html:
    hardest = counted(len(game.distribution), "instance")
    if len(game.distribution) > _MOST_DRAWN:
        hardest += f", of which the {_MOST_DRAWN} likeliest are below"
    rows = [
        ("best online ratio", Enclosure.of(game.ratio).with_decimal()),
        ("played on", counted(game.count, "instance")),
        ("hardest distribution", hardest),
        *(("permuted at random", ", ".join(map(name_label, names))) for names in game.shuffled),
    ]
    drawn = (
        tag(
            "div",
            tag("p", f"chance {Enclosure.of(chance)}"),
            _shown(nu),
            style="display: inline-block; vertical-align: top; text-align: center",
        )
        for chance, nu in game.distribution[:_MOST_DRAWN]
    )
    return join(_table(rows), drawn, tag("p", "The best algorithm:"), _moves(game.algorithm))


@html.register
def _moves(algorithm: TableAlgorithm) -> Html:
    moves, spaced = algorithm.moves, f"{_LEFT}; padding-right: 1.5em"
    head = tag("tr", (tag("th", heading, style=spaced) for heading in HEADINGS))
    body = (
        tag("tr", (tag("td", cell, style=spaced) for cell in move.cells()))
        for move in moves[:MOST_SHOWN]
    )
    table = tag("table", tag("thead", head), tag("tbody", body)) if moves else None
    said = remarks(moves, algorithm.strategy.shuffled)
    if len(moves) > MOST_SHOWN:
        said.insert(0, f"print() shows all {len(moves):,} rows of the algorithm.")
    return _verbatim(join(table, tag("p", " ".join(said))))


@html.register
def _guarantee(found: Guarantee) -> Html:
    rows = [
        ("perturbation", name_label(found.perturbation), ""),
        ("against", found.benchmark, ""),
        *((words, number, str(why)) for words, number, why in found.ends()),
    ]
    drawn = _image(guarantees.rendered(found.checked, "svg"), guarantees.caption(found.checked))
    return join(_table(rows), found.assumes and tag("p", f"Caution: {found.assumes}."), drawn)


def _table(rows: Iterable[Iterable[Content]]) -> Html:
    def cells(heading: Content, *rest: Content) -> Iterator[Html]:
        yield tag("th", heading, style=_LEFT)
        yield from (tag("td", cell, style=_LEFT) for cell in rest)

    return _verbatim(tag("table", tag("tbody", (tag("tr", cells(*row)) for row in rows))))


def _verbatim(content: Html) -> Html:
    """Return markup in which MathJax takes no name for a formula."""
    # Not every viewer heeds these classes, but in none does a formula span two elements.
    parted = Html(content.replace("$", "<span>$</span>").replace("\\", "<span>\\</span>"))
    return tag("div", parted, class_="tex2jax_ignore mathjax_ignore")


def _range(numbers: Iterable[fmpq]) -> str:
    ends = sorted({min(listed := list(numbers)), max(listed)})
    return " to ".join(map(notation(ends), ends))


def _shown(nu: AnyInstance) -> Html:
    """Return an instance within a result."""
    return _summary(nu) or _image(rendered(nu, "svg"), f"An instance of {size_text(nu)}")


def _image(svg: bytes, description: str) -> Html:
    """An image outlasts a viewer's sanitizer; SVG does not."""
    return tag("img", src=f"data:image/svg+xml;base64,{b64encode(svg).decode()}", alt=description)


def _branch(policy: Policy, outcome: str | None, level: int) -> Html:
    said = join(
        outcome and tag("i", f"{outcome}: "),
        f"match arrival {policy.arrival} to ",
        tag("b", name_label(policy.resource)),
        f" (p = {Enclosure.of(policy.probability)}; worth {Enclosure.of(policy.value)})",
    )
    after = (("success", policy.on_success), ("failure", policy.on_failure))
    below = [_branch(rest, word, level + 1) for word, rest in after if rest]
    if below:
        nested = tag("div", below, style="margin-left: 1.5em")
        heading = tag("summary", said, style="display: list-item; cursor: pointer")
        tree = tag("details", heading, nested, open="" if level < _OPEN_LEVELS else None)
    else:
        tree = tag("div", said, style="margin-left: 1em")
    return tree if level else _verbatim(tree)
