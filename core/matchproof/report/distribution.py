"""A distribution over instances that bounds every online algorithm, drawn."""

from matchproof.base.numbers import ZERO
from matchproof.base.spelling import counted
from matchproof.formats.online_bounds import Drawn, OnlineBound
from matchproof.report.document import captioned, instance_picture
from matchproof.report.figures import name_label, number_label
from matchproof.report.markup import Html, tag

_MOST_DRAWN = 12


def distribution_figure(certificate: OnlineBound, anchor: str) -> Html:
    """Return the likeliest instances side by side, each under its chance."""
    listed = sorted(certificate.instances, key=lambda drawn: -drawn.chance)
    shown, rest = listed[:_MOST_DRAWN], listed[_MOST_DRAWN:]
    said = [f"The distribution has {counted(len(listed), 'instance')}."]
    if rest:
        chance = number_label(sum((drawn.chance for drawn in rest), ZERO))
        said.append(f"The {len(rest):,} that are not drawn have the chance {chance} together.")
    lists = [", ".join(map(name_label, names)) for names in certificate.shuffled if names[1:]]
    if lists:
        said.append(f"The names {' and the names '.join(lists)} are then permuted at random.")
    said.append("An algorithm knows all this, and sees only the arrivals so far.")
    pictures = [_with_chance(drawn, f"{anchor}-{k}") for k, drawn in enumerate(shown, 1)]
    return captioned(pictures, " ".join(said))


def _with_chance(drawn: Drawn, anchor: str) -> Html:
    heading = tag("p", f"chance {number_label(drawn.chance)}")
    return tag("div", heading, instance_picture(drawn.instance, anchor), class_="drawn")
