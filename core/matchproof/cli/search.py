"""``matchproof search``: the worst case of an algorithm, bad ladders, and counterexamples."""

from __future__ import annotations

import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from matchproof.base import progress
from matchproof.base.spelling import counted
from matchproof.cli.common import (
    MAX_SECONDS,
    AlgorithmName,
    AsJson,
    Commands,
    Draw,
    Listing,
    MaxSeconds,
    Order,
    PerturbationName,
    columns,
    running_users_code,
    say,
    say_json,
)
from matchproof.errors import BadInput, printable

if TYPE_CHECKING:
    from matchproof.model import AnyInstance
    from matchproof.model.ladder import Ladder
    from matchproof.search.runner import SearchResult, Settings
    from matchproof.search.tasks import Search

app = Commands(help="Search for bad instances. Every ratio reported is the exact engine's.")

_INTERRUPTED = 130

Out = Annotated[
    Path | None,
    typer.Option("--out", metavar="FILE", help="Save the result, unless FILE holds a better one."),
]
Evaluations = Annotated[
    int | None,
    typer.Option("--evaluations", metavar="N", help="Try N candidates.  [default: by the size]"),
]
Seconds = Annotated[
    float | None, typer.Option("--seconds", metavar="S", help="Stop after S seconds.")
]
RandomSeed = Annotated[int, typer.Option("--seed", metavar="N", help="Fixes the random choices.")]
Workers = Annotated[
    int | None,
    typer.Option("--workers", metavar="N", help="Local processes.  [default: one per core]"),
]
Scheduler = Annotated[
    str | None,
    typer.Option("--scheduler", metavar="ADDRESS", help="Use the dask cluster at tcp://HOST:PORT."),
]
Checkpoint = Annotated[
    Path | None,
    typer.Option(
        "--checkpoint",
        metavar="FILE",
        help="Resume from FILE, and keep it.  [default: OUT.checkpoint, removed at the end]",
    ),
]


@app.command(cls=Listing)
def worst(
    arrivals: Annotated[int, typer.Option(metavar="M", help="The number of arrivals.")],
    resources: Annotated[
        int | None, typer.Option(metavar="N", help="The number of resources; or give --weights.")
    ] = None,
    weights: Annotated[
        str | None,
        typer.Option(metavar="R1,R2,...", help="Fix the resources' weights.  [default: any]"),
    ] = None,
    levels: Annotated[
        str | None,
        typer.Option(
            "--probabilities", metavar="P1,P2,...", help="What an edge may have.  [default: any]"
        ),
    ] = None,
    algorithm: AlgorithmName = "perturbed-greedy",
    benchmark: Annotated[
        str, typer.Option(metavar="B", help="{benchmarks}, or your own as FILE.py:FUNCTION.")
    ] = "opt",
    probabilities: Annotated[
        str,
        typer.Option(
            "--class",
            metavar="C",
            help="deterministic, identical, per-arrival, per-resource, decomposable, general "
            "or time-correlated.",
        ),
    ] = "general",
    perturbation: PerturbationName = None,
    order: Order = "given",
    out: Out = None,
    evaluations: Evaluations = None,
    seconds: Seconds = None,
    seed: RandomSeed = 0,
    workers: Workers = None,
    scheduler: Scheduler = None,
    checkpoint: Checkpoint = None,
    max_seconds: MaxSeconds = MAX_SECONDS,
    draw: Draw = None,
    as_json: AsJson = False,
) -> None:
    """Find an algorithm's lowest ratio on instances of one shape and class."""
    from matchproof import formats
    from matchproof.search.runner import Settings
    from matchproof.search.worst import WorstSearch

    settings = Settings(
        evaluations=evaluations,
        seconds=seconds,
        seed=seed,
        workers=workers,
        scheduler=scheduler,
        out=out,
        checkpoint=checkpoint,
    )
    with running_users_code():
        search = WorstSearch(
            algorithm,
            resources,
            arrivals,
            benchmark,
            probabilities,
            max_seconds,
            perturbation,
            order,
            weights=None if weights is None else weights.split(","),
            levels=None if levels is None else levels.split(","),
        )
        outcome = _run(search, settings, search.default_evaluations, draw)
    nu = search.instance(outcome.best.subject)
    if as_json:
        say_json({**_outcome_json(search, settings, outcome), "instance": formats.to_object(nu)})
    else:
        say(f"{formats.dumps(nu)}\n{columns(_outcome_rows(settings, outcome))}")
    _draw(nu, draw)


@app.command()
def ladder(
    resources: Annotated[
        int | None,
        typer.Option(
            metavar="N",
            help="An explicit instance with N resources, the long shot included.  "
            "[default: the limit of many]",
        ),
    ] = None,
    weights: Annotated[
        int | None, typer.Option(metavar="K", help="Different weights among the sure resources.")
    ] = None,
    stretches: Annotated[
        int | None, typer.Option(metavar="M", help="Different bids; only without --resources.")
    ] = None,
    perturbation: Annotated[
        str | None,
        typer.Option(
            metavar="G",
            help="exp:BETA, linear, squares, steps:V1,V2,... or steps:V1@L1,V2@L2,...  "
            "[default: exp:1]",
        ),
    ] = None,
    out: Out = None,
    evaluations: Evaluations = None,
    seconds: Seconds = None,
    seed: RandomSeed = 0,
    workers: Workers = None,
    scheduler: Scheduler = None,
    checkpoint: Checkpoint = None,
    draw: Draw = None,
    as_json: AsJson = False,
) -> None:
    """Find a ladder on which Perturbed Greedy does badly, and write its certificate."""
    from matchproof.base.numbers import decimal
    from matchproof.model import Instance
    from matchproof.search.ladder import ladder_search
    from matchproof.search.runner import Settings

    settings = Settings(
        evaluations=evaluations,
        seconds=seconds,
        seed=seed,
        workers=workers,
        scheduler=scheduler,
        out=out,
        checkpoint=checkpoint,
    )
    search = ladder_search(
        settings,
        resources=resources,
        weights=weights,
        stretches=stretches,
        perturbation=perturbation,
    )
    outcome = _run(search, settings, search.default_evaluations, draw)
    certificate = search.certificate(outcome.best)
    subject, bound = certificate.subject, certificate.bound
    if as_json:
        content = json.loads(search.file_text(outcome.best))
        say_json(
            {
                **_outcome_json(search, settings, outcome),
                "bound": str(bound),
                "certificate": content,
            }
        )
    else:
        if isinstance(subject, Instance):
            size = f"{subject.n} resources, {subject.m} arrivals"
        else:
            size = f"{len(subject.weights):,} weights, {len(subject.bids):,} bids"
        stated = decimal(bound, 12, up=True).rstrip("0").rstrip(".")
        say(columns([("ladder", size), ("bound", stated), *_outcome_rows(settings, outcome)]))
    _draw(subject, draw)


@app.command()
def counterexample(
    claim: Annotated[str, typer.Argument(metavar="CLAIM", help="An id from matchproof verify.")],
    control: Annotated[
        bool, typer.Option("--control", help="Try the claim's control, which is false, instead.")
    ] = False,
    examples: Annotated[
        int, typer.Option(metavar="N", min=1, help="The most cases to generate.")
    ] = 2_000,
    seed: RandomSeed = 0,
    out: Out = None,
    draw: Draw = None,
    as_json: AsJson = False,
) -> None:
    """Look for a minimal case on which a claim is false. Exit 1 if a claim that should hold is."""
    from matchproof import formats
    from matchproof.claims import catalogue, paper
    from matchproof.model import AnyInstance
    from matchproof.search import counterexamples

    catalogue.file_of(claim)  # an unknown id is reported before anything about the files
    subject = f"the control of {claim}" if control else claim
    _require_drawable(draw, out)
    if out is not None:
        counterexamples.stored(out, subject)
    hunt, is_false = paper.counterexample(claim, control=control, examples=examples, seed=seed)
    found, nu = hunt.counterexample, hunt.case if isinstance(hunt.case, AnyInstance) else None
    saved = nu is not None and out is not None and counterexamples.keep_smallest(nu, out, subject)
    if as_json:
        say_json(
            {
                "claim": claim,
                "control": control,
                "expected_false": is_false,
                "checked": str(hunt.checked),
                "found": found is not None,
                "ratio": None,
                "instance": None if nu is None else formats.to_object(nu),
                "counterexample": found and {"case": found.case, "sides": found.sides},
                "saved": saved,
            }
        )
    elif found is None:
        meaning = "It is false: try more --examples" if is_false else "That is sampled, not proved"
        cases = counted(hunt.checked, "case")
        say(f"No counterexample to {subject} in {cases}. {meaning}.")
    else:
        lines = [
            f"A counterexample to {subject}, {'as expected' if is_false else 'WHICH SHOULD HOLD'}:"
        ]
        lines.append(str(found))
        if nu is None and (out or draw):
            lines.append("It is not an instance, so no file is written.")
        elif out is not None:
            name = printable(str(out))
            lines.append(f"Saved in {name}." if saved else f"Not saved: {name} has a smaller one.")
        say("\n".join(lines))
    if nu is not None:
        _draw(nu, draw)
    if found is not None and not is_false:
        raise typer.Exit(1)


def _run(
    search: Search, settings: Settings, default_evaluations: int, draw: Path | None
) -> SearchResult:
    from matchproof.search.runner import run

    _require_drawable(draw, settings.out, settings.checkpoint_file)
    try:
        return run(search, settings, default_evaluations=default_evaluations)
    except KeyboardInterrupt:
        if (path := settings.checkpoint_file) is None:
            advice = "with --out or --checkpoint, a search can be resumed"
        elif path.exists():
            advice = f"the same command resumes from {printable(str(path))}"
        else:
            advice = "no task had finished"
        progress.erase()
        print(f"matchproof: interrupted; {advice}", file=sys.stderr)
        raise typer.Exit(_INTERRUPTED) from None


def _outcome_json(search: Search, settings: Settings, outcome: SearchResult) -> dict[str, object]:
    return {
        "ratio": outcome.best.ratio.as_json(),
        **{key: str(x) if type(x) is int else x for key, x in search.identity.items()},
        "seed": str(settings.seed),
        "evaluations": str(outcome.evaluations),
        "seconds": f"{outcome.seconds:.1f}",
        "resumed": outcome.resumed,
        "kept": None if outcome.kept is None else outcome.kept.as_json(),
    }


def _outcome_rows(settings: Settings, outcome: SearchResult) -> list[tuple[str, ...]]:
    effort = f"{outcome.evaluations:,} evaluations in {outcome.seconds:.1f} s, seed {settings.seed}"
    rows: list[tuple[str, ...]] = [
        ("ratio", outcome.best.ratio.with_decimal()),
        ("method", outcome.best.ratio.method),
        ("search", effort + ", resumed" * outcome.resumed + "; a lower ratio may exist"),
    ]
    name = printable(str(settings.out))
    if outcome.kept is not None:
        rows.append(("not saved", f"{name} already holds the lower ratio {outcome.kept}"))
    elif settings.out is not None:
        rows.append(("saved", name))
    return rows


def _require_drawable(draw: Path | None, *others: Path | None) -> None:
    if draw is not None:
        from matchproof.report.drawing import require_drawable

        require_drawable(draw)
        if any(other and other.resolve() == draw.resolve() for other in others):
            raise BadInput(f"--draw: {printable(str(draw))} is also the name of the search's file")


def _draw(nu: AnyInstance | Ladder, draw: Path | None) -> None:
    if draw is not None:
        from matchproof.report.drawing import save_drawing

        save_drawing(nu, draw)
