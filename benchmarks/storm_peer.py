"""The Storm model checker as an independent witness: it gets OPT as a decision process."""

import tempfile
from fractions import Fraction
from pathlib import Path

import stormpy

from matchproof.model import Instance


def program(nu: Instance) -> str:
    """Return the process in the PRISM language: an action for each edge, rewarded with p·r."""
    edges = [(t, i, p) for t, row in enumerate(nu.edges) for i, p in row.items()]
    lines = ["mdp", "module matching"]
    lines += [f"waiting{t} : bool init true;" for t in range(nu.m)]
    lines += [f"free{i} : bool init true;" for i in range(nu.n)]
    for t, i, p in edges:
        failure = f" + {1 - p} : (waiting{t}'=false)" if p != 1 else ""
        success = f"{p} : (waiting{t}'=false) & (free{i}'=false)"
        lines.append(f"[try{t}_{i}] waiting{t} & free{i} -> {success}{failure};")
    lines += ["endmodule", "rewards"]
    lines += [f"[try{t}_{i}] true : {p * nu.r[i]};" for t, i, p in edges]
    return "\n".join([*lines, "endrewards"])


def opt(nu: Instance, *, exact: bool = True) -> Fraction:
    """Return OPT from Storm's exact engine or its floating-point one. ``nu`` needs an edge."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "opt.prism")
        path.write_text(program(nu))
        parsed = stormpy.parse_prism_program(path)
    properties = stormpy.parse_properties('Rmax=? [F "deadlock"]', parsed)
    model = stormpy.build_model[stormpy.Rational if exact else float](parsed, properties)
    result = stormpy.model_checking(model, properties[0], only_initial_states=True)
    return Fraction(str(result[model.initial_states[0]].value))
