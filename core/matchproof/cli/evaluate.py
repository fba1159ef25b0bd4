"""``matchproof eval``: an algorithm's value, a benchmark's, and their ratio."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from matchproof.cli import common
from matchproof.cli.common import AlgorithmName, AsJson, InstanceFile, TimeLimit, Width
from matchproof.cli.in_p import NumberForP, read_instance
from matchproof.errors import BadInput, printable

if TYPE_CHECKING:
    from matchproof.algorithms import Algorithm
    from matchproof.engine.choice.for_benchmarks import Benchmark
    from matchproof.engine.options import Options
    from matchproof.engine.values import Evaluation
    from matchproof.model import AnyInstance

Output = tuple[dict[str, object], str]
"""A part of the result, as JSON and as text."""


def evaluate(
    file: InstanceFile,
    algorithm: AlgorithmName = "perturbed-greedy",
    benchmark: Annotated[
        str, typer.Option(metavar="B", help="{benchmarks}, none, or your own as FILE.py:FUNCTION.")
    ] = "opt",
    perturbation: common.PerturbationName = None,
    order: common.Order = "given",
    width: Width = None,
    max_seconds: TimeLimit = common.MAX_SECONDS,
    explain: Annotated[
        bool, typer.Option("--explain", help="Show the chance of each match, and OPT's policy.")
    ] = False,
    estimate: Annotated[
        bool, typer.Option("--estimate", help="Simulate instead. The result is not a proof.")
    ] = False,
    samples: Annotated[
        int | None, typer.Option(metavar="K", min=2, help="Runs for --estimate.")
    ] = None,
    seed: Annotated[int, typer.Option(metavar="S", min=0, help="Seed for --estimate.")] = 0,
    p: NumberForP = None,
    vanishing: Annotated[
        bool,
        typer.Option(
            "--vanishing",
            help="Take the limit as each arrival becomes k, with its probabilities over k.",
        ),
    ] = False,
    draw: Annotated[
        Path | None,
        typer.Option(
            "--draw",
            metavar="FILE",
            help="Draw the instance, or in p the ratio against p: .svg, .pdf, .png or .tex.",
        ),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Evaluate an algorithm on an instance, exactly, and on one in p for every p."""
    from matchproof.api import values
    from matchproof.arguments.algorithms import read_algorithm
    from matchproof.arguments.benchmarks import read_benchmark
    from matchproof.arguments.values import read_options
    from matchproof.model.classes import setting_text
    from matchproof.model.instances import size_text

    if estimate and (explain or width is not None):
        raise BadInput("--estimate goes with neither --explain nor --width")
    if samples is not None and not estimate:
        raise BadInput("--samples is for --estimate; an exact value needs no samples")
    if vanishing and (estimate or explain):
        raise BadInput("--vanishing goes with neither --estimate nor --explain")
    nu = read_instance(file, p, as_json=as_json)
    if estimate or explain:
        nu.with_numbers("--estimate" if estimate else "--explain")
    if draw is not None:
        from matchproof.report import drawing

        drawing.require_drawable(draw)
    options = read_options(order, width, max_seconds, flag="--width")
    with common.running_users_code():
        online = read_algorithm(algorithm, perturbation)
        against = (
            None if benchmark == "none" else read_benchmark(benchmark, shuffled=options.shuffled)
        )
        if estimate:
            found = values.estimate(
                nu,
                online,
                against,
                order=order,
                samples=samples,
                seed=seed,
                max_seconds=max_seconds,
            )
            nothing: dict[str, object] = dict.fromkeys(["algorithm", "benchmark", "ratio"])
            parts = [(nothing | {"estimate": found.as_json()}, str(found))]
        else:
            why = [_explained(nu, online, against, options._replace(width=None))] if explain else []
            result = values.evaluation(nu, online, against, options, vanishing=vanishing)
            is_plain = not (vanishing or nu.is_in_p)
            parts = [
                _exact(online, against, result) if is_plain else (result.as_json(), repr(result)),
                *why,
            ]
    if as_json:
        common.say_json({key: value for data, _ in parts for key, value in data.items()})
    else:
        heading = f"{size_text(nu)}, {setting_text(nu)}" + ", in random order" * options.shuffled
        heading += f"; p = {printable(p)}" if p is not None else ""
        heading += "; the limit of vanishing probabilities" * vanishing
        if perturbation is not None and online.g is not None:
            heading += f"; perturbation {online.g.name}"
        common.say(f"{heading}\n" + "\n\n".join(text for _, text in parts))
    if draw is not None and nu.is_in_p:
        drawing.draw(result, draw)
    elif draw is not None:
        drawing.save_drawing(nu, draw)


def _exact(online: Algorithm, against: Benchmark | None, result: Evaluation) -> Output:
    rows = [(online.name, result.algorithm.with_decimal(), f"({result.algorithm.method})")]
    if against is not None and result.benchmark is not None:
        rows.append((against.name, result.benchmark.with_decimal(), f"({result.benchmark.method})"))
        undefined = "undefined, as the benchmark is 0"
        ratio = undefined if result.ratio is None else result.ratio.with_decimal()
        rows.append(("ratio", ratio, ""))
    data: dict[str, object] = {
        name: None if v is None else v.as_json() for name, v in vars(result).items()
    }
    return data, common.columns(rows)


def _explained(
    nu: AnyInstance, online: Algorithm, against: Benchmark | None, options: Options
) -> Output:
    from matchproof.engine import explain

    chances = explain.match_chances(nu, online, options)
    rows = [(str(t), printable(name), q.with_decimal()) for (t, name), q in chances.items()]
    text = common.columns([("arrival", "resource", f"chance that {online.name} tries it"), *rows])
    data: dict[str, object] = {
        "matches": [
            {"arrival": t, "resource": name, "chance": q.as_json()}
            for (t, name), q in chances.items()
        ]
    }
    if against is not None and against.is_policy:
        policy = explain.opt_policy(nu, in_order=not against.ignores_order)
        data["policy"] = policy and policy.as_json()
        text += f"\n\nA best policy for {against.name}:\n{policy or 'match nothing'}"
    return data, text
