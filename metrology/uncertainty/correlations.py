"""Which inputs vary together."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from metrology.calculators.fields import list_of, number, text
from metrology.errors import InputError
from metrology.uncertainty.distributions import Floats
from metrology.uncertainty.inputs import Estimate

Correlation = tuple[str, str, float]

_ROUNDING_ALLOWANCE = 1e-10


@dataclass(frozen=True)
class Cluster:
    """Inputs that are tied to each other and to no other. Most clusters hold one."""

    members: tuple[int, ...]
    matrix: Floats

    def covariance(self, first: Sequence[float], second: Sequence[float]) -> float:
        """This cluster's part in the covariance of two outputs, from the signed contributions to each."""
        if len(self.members) == 1:
            return first[self.members[0]] * second[self.members[0]]
        left, right = (np.array([terms[index] for index in self.members]) for terms in (first, second))
        return float(left @ self.matrix @ right)


_ALONE = np.ones((1, 1))


def read_correlation(value: object) -> Correlation:
    first, second, stated = list_of(lambda item: item, least=3, most=3)(value)
    coefficient = number(stated)
    if abs(coefficient) > 1:
        raise InputError(f"A correlation coefficient lies from -1 to 1, not {coefficient:g}.")
    if first == second:
        raise InputError("A correlation is between two different inputs.")
    return text(first), text(second), coefficient


def check_possible(matrix: Floats, names: Sequence[str]) -> None:
    if np.linalg.eigvalsh(matrix)[0] < -_ROUNDING_ALLOWANCE:
        raise InputError(
            f"The correlations of {', '.join(names)} cannot hold together: "
            "their matrix is not positive semi-definite.",
            code="impossible_correlations",
            field="correlations",
        )


def find_clusters(estimates: Sequence[Estimate], stated: Sequence[Correlation]) -> list[Cluster]:
    pairs = dict(_simultaneous(estimates))
    position = {estimate.name: index for index, estimate in enumerate(estimates)}
    for first, second, coefficient in stated:
        low, high = sorted((position[first], position[second]))
        if (low, high) in pairs:
            raise InputError(f"The correlation of {first} and {second} is given twice.", field="correlations")
        if coefficient:
            pairs[low, high] = coefficient
    together = {index: frozenset([index]) for index in range(len(estimates))}
    for low, high in pairs:
        if high not in together[low]:
            joined = together[low] | together[high]
            together |= dict.fromkeys(joined, joined)
    return [_cluster(sorted(members), pairs, estimates) for members in dict.fromkeys(together.values())]


def _cluster(
    members: list[int], pairs: dict[tuple[int, int], float], estimates: Sequence[Estimate]
) -> Cluster:
    if len(members) == 1:
        return Cluster((members[0],), _ALONE)
    matrix = np.eye(len(members))
    for (row, low), (column, high) in combinations(enumerate(members), 2):
        matrix[row, column] = matrix[column, row] = pairs.get((low, high), 0.0)
    check_possible(matrix, [estimates[index].name for index in members])
    return Cluster(tuple(members), matrix)


def _simultaneous(estimates: Sequence[Estimate]) -> Iterator[tuple[tuple[int, int], float]]:
    grouped = [(index, estimate) for index, estimate in enumerate(estimates) if estimate.group]
    for (low, first), (high, second) in combinations(grouped, 2):
        if first.group != second.group or first.series is None or second.series is None:
            continue
        if first.count != second.count:
            raise InputError(
                f"{first.name} and {second.name} were read together, but have "
                f"{first.count} and {second.count} readings.",
                field=f"inputs.{second.name}.readings",
            )
        yield (low, high), first.series.correlation(second.series)
