"""Bringing each result of a set's certificate to the weight, block or pin that it is of."""

import re
from collections.abc import Sequence

from calibration.models import Instrument
from calibration.services.current_diagrams import current_diagram
from core.errors import Refusal
from formats.dcc import DccPoint
from metrology.diagrams.members import Member
from metrology.numbers import parse_number
from metrology.point_keys import PointKey, function_key, grouped, same_function
from metrology.units import fits

_BY_HAND = "Name the members in its diagram as the file does, or enter the results by hand."


def members_of_results(points: Sequence[DccPoint], instrument: Instrument) -> list[str]:
    """The member of each result. It is empty where the value or the label says all that is needed.

    Results that could be of either of two members are refused, and so are two results for one member.
    """
    found = [""] * len(points)
    if not instrument.model.is_material_measure:
        return found
    members = current_diagram(instrument).members
    is_set = len(members) > 1 or len({point.item_names for point in points}) > 1
    keys = [PointKey(one.function or "", one.unit, parse_number(one.nominal)) for one in points]
    for indexes in grouped(range(len(points)), keys.__getitem__):
        key, results = keys[indexes[0]], [points[index] for index in indexes]
        twins = [member for member in members if _is_at(member, key)]
        if len(twins) > 1:
            names = told = _twins_named(results, twins, key, instrument)
        elif twins and twins[0].key.member:
            names = told = [_stated(point) or twins[0].key.member for point in results]
        else:
            names = [_stated(point) or _own_name(point, results) for point in results]
            told = [name or point.label or "" for name, point in zip(names, results, strict=True)]
        if is_set and len(set(told)) < len(told):
            raise Refusal(
                f"The file has {len(told)} results at {key}, and does not show that each is of another "
                f"member of {instrument}. If one is not wanted, map its quantity to ignore. {_BY_HAND}",
                code="ambiguous",
            )
        for index, name in zip(indexes, names, strict=True):
            found[index] = name
    return found


def _stated(point: DccPoint) -> str:
    """The member, where the file says it outright."""
    return str(point.to_request().get("member", ""))


def _is_at(member: Member, key: PointKey) -> bool:
    """Whether the member has this value. A file seldom names the function."""
    own = member.key
    if key.function and not same_function(key.function, own.function):
        return False
    return fits(own.unit, key.unit) and own.nominal_in(key.unit) == key.nominal


def _twins_named(
    points: Sequence[DccPoint], twins: Sequence[Member], key: PointKey, instrument: Instrument
) -> list[str]:
    """Which of several equal members each result is of. The unmarked one is also known as the one left."""
    names = [_stated(point) or _twin_named(point, twins) for point in points]
    left = [one for one in twins if not any(map(one.is_called, names))]
    if names.count("") == len(left) == 1 and not left[0].key.is_named:
        return [name or left[0].name for name in names]
    if "" not in names:
        return names
    texts = ", ".join(f"“{text}”" for text in _texts(points[names.index("")]))
    raise Refusal(
        f"The result at {key} could be of {' or '.join(one.name for one in twins)} of {instrument}: "
        f"the file {f'calls it {texts}' if texts else 'gives it no name'}. {_BY_HAND}",
        code="ambiguous",
    )


def _twin_named(point: DccPoint, twins: Sequence[Member]) -> str:
    """The one member that the file names for a result, if any. A mark counts before the bare value."""
    named = [one for one in twins if any(_names(text, one) for text in _texts(point))]
    named = [one for one in named if one.key.is_named] or named
    return named[0].name if len(named) == 1 else ""


def _texts(point: DccPoint) -> list[str]:
    return [text for text in (point.label, *point.item_names) if text]


def _names(text: str, member: Member) -> bool:
    """Whether a text is the member's name, ends in it as `Weight 2 g*` does, or is its mark alone."""
    name = function_key(member.name)
    ending = r"(?:^|\s)" + r"\s*".join(map(re.escape, name)) + "$"
    is_mark = name.endswith(mark := function_key(text)) and _is_value(name.removesuffix(mark), member)
    return member.is_called(text) or is_mark or re.search(ending, text, re.IGNORECASE) is not None


def _is_value(text: str, member: Member) -> bool:
    key = member.key
    return bool(text) and not PointKey(key.function, key.unit, key.nominal, member=text).is_named


def _own_name(point: DccPoint, equals: Sequence[DccPoint]) -> str:
    """Where the diagram names no member, the first name of the result's item that no equal item has."""
    others = [one.item_names for one in equals if one.item_names != point.item_names]
    own = (name for name in point.item_names if all(name not in names for names in others))
    return next(own, point.item_names[-1]) if others and point.item_names else ""
