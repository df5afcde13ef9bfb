"""Which quantity of a DCC is the nominal, the reading or the error, and which belong to one table."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass

from formats.dcc.document import Element, ref_types, text_at
from formats.dcc.series import Series, read_series
from metrology.errors import InputError

ROLES = {
    "nominal": "The reference or nominal value",
    "reading": "The indicated or measured value",
    "error": "Reading minus nominal",
    "correction": "Nominal minus reading",
    "uncertainty": "The expanded uncertainty, given as a quantity of its own",
    "lower": "The lower tolerance limit of the reading",
    "upper": "The upper tolerance limit of the reading",
    "error_lower": "The lower tolerance limit of the error",
    "error_upper": "The upper tolerance limit of the error",
    "ignore": "Not wanted",
}
_DEVIATIONS = frozenset(("error", "correction"))

# Where two quantities claim one role, the lower rank has it. The user's choice has rank 0.
_STANDARD_ROLES = {
    "referencevalue": ("nominal", 1),
    "nominalvalue": ("nominal", 2),
    "measuredvalue": ("reading", 1),
    "indicationvalue": ("reading", 2),
    "measurementvalue": ("reading", 2),
    "measurementerror": ("error", 1),
    "measurementdeviation": ("error", 2),
    "correction": ("correction", 1),
}
_NOT_RESULTS = frozenset(("influenceConditions", "measuringEquipments", "usedMethods", "usedSoftware"))


@dataclass(frozen=True, eq=False)
class Column:
    """A quantity with numbers in it. `role` is empty while nothing says what it is."""

    element: Element
    key: str
    name: str
    result: str
    series: Series
    role: str
    rank: int

    @property
    def title(self) -> str:
        return f"{self.key} ({self.name[:80]})" if self.name else self.key


Table = dict[str, Column]


@contextmanager
def at_quantity(quantity: Element) -> Iterator[None]:
    """Say in any refusal which quantity it concerns, and where in the file that is."""
    try:
        yield
    except InputError as error:
        if error.field:
            raise
        name = (text_at(quantity, "name") or quantity.get("refType") or "quantity")[:80]
        message = f"Line {quantity.sourceline}, {name}: {error.message}"
        raise InputError(message, code=error.code, field="file") from None


class ColumnFinder:
    """Numbers the result quantities of one file, and gives each its role."""

    def __init__(self, mapping: Mapping[str, str]) -> None:
        for name, role in mapping.items():
            if role not in ROLES:
                message = f"{name!r} cannot be mapped to {role!r}. Choose from {', '.join(ROLES)}."
                raise InputError(message, field="mapping")
        self._mapping = {_folded(name): role for name, role in mapping.items()}
        self._unused = {_folded(name): name for name in mapping}
        self.columns: list[Column] = []

    def tables(self, scope: Element) -> list[Table]:
        """The tables of results under `scope`, in the file's order."""
        tables: list[Table] = []
        self._gather(scope, tables, result="")
        return tables

    def refuse_unused_mapping(self) -> None:
        if self._unused:
            missing = ", ".join(map(repr, self._unused.values()))
            known = "; ".join(column.title for column in self.columns[:30]) or "none"
            raise InputError(f"The file has no quantity {missing}. It has: {known}.", field="mapping")

    def _gather(self, element: Element, tables: list[Table], *, result: str) -> list[Column]:
        """Collect the columns under an element into tables.

        Columns pass outward until they meet those that complete them: a nominal may stand far off.
        """
        if element.tag == "quantity":
            column = self._column(element, result)
            return [column] if column and column.role not in ("", "ignore") else []
        if element.tag == "result":
            result = text_at(element, "name")
        columns = []
        for child in element:
            if child.tag not in _NOT_RESULTS:
                columns += self._gather(child, tables, result=result)
        found = [table for row in _rows(columns) if _complete(table := _table(row))]
        tables += found
        return [] if found else columns

    def _column(self, quantity: Element, result: str) -> Column | None:
        with at_quantity(quantity):
            series = read_series(quantity)
        if series is None:
            return None
        key = f"#{len(self.columns) + 1}"
        role, rank = self._role(quantity, key)
        name = text_at(quantity, "name") or text_at(quantity, "real/label")
        self.columns.append(Column(quantity, key, name, result, series, role, rank))
        return self.columns[-1]

    def _role(self, quantity: Element, key: str) -> tuple[str, int]:
        names = [content.text or "" for content in quantity.findall("name/content")]
        aliases = [key, quantity.get("id", ""), *names, text_at(quantity, "real/label")]
        aliases += quantity.get("refType", "").split()
        mapped = [alias for alias in map(_folded, aliases) if alias and alias in self._mapping]
        for alias in mapped:
            self._unused.pop(alias, None)
        if mapped:
            return self._mapping[mapped[0]], 0
        standard = [_STANDARD_ROLES[word] for word in ref_types(quantity) if word in _STANDARD_ROLES]
        return standard[0] if standard else ("", 0)


def _folded(name: str) -> str:
    return " ".join(name.split()).casefold()


def _rows(columns: list[Column]) -> list[list[Column]]:
    """Split nominal, reading, nominal, reading… into its repeats. Anything else stays whole."""
    kinds = [(column.role, column.rank) for column in columns]
    width = len(set(kinds))
    if not width or kinds != kinds[:width] * (len(kinds) // width):
        return [columns]
    return [columns[start : start + width] for start in range(0, len(columns), width)]


def _table(columns: list[Column]) -> Table:
    """Choose one column for each role. Of two with an equal claim neither is taken: the user must choose."""
    table = {}
    for role in ROLES:
        rivals = sorted((column for column in columns if column.role == role), key=lambda column: column.rank)
        if len(rivals) == 1 or (rivals and rivals[0].rank < rivals[1].rank):
            table[role] = rivals[0]
    return table


def _complete(table: Table) -> bool:
    return ("nominal" in table) + ("reading" in table) + bool(_DEVIATIONS & table.keys()) >= 2
