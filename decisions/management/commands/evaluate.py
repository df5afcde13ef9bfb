"""Decide a data sheet, with no database."""

from dataclasses import replace
from typing import Any

from django.conf import settings
from django.core.management.base import CommandParser

from core import commands
from decisions.management.input_files import read_bytes, read_json
from decisions.management.reading_flags import column_pair, naming_flags
from decisions.services.sheets.evaluation import evaluate_sheet
from decisions.services.sheets.reports import json_lines, table_lines
from formats.options import ReadOptions
from formats.sheets import Sheet, read_sheet
from metrology.errors import in_field
from metrology.points import JUDGED
from metrology.risk.parameters import probability
from metrology.rules import DEFAULT_RULE, SHIPPED_RULES, Rule, shipped_rule

_READ_OPTIONS = {
    "decimal": ("MARK", "the decimal mark, . or ,"),
    "dates": ("ORDER", "dmy, mdy or ymd"),
    "encoding": ("NAME", "the code page of a text file, such as cp1250"),
    "sheet": ("NAME", "the worksheet to read"),
    "timezone": ("ZONE", "the zone of times that carry no offset"),
}


class Command(commands.Command):
    help = "Decide a data sheet (CSV, TSV, xlsx, xls or ods) and print each point's risks and verdict."
    needs_database = False

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", metavar="SHEET", help="the data sheet; - is standard input")
        rule = parser.add_mutually_exclusive_group()
        rule.add_argument(
            "--rule", metavar="NAME", help=f"{', '.join(SHIPPED_RULES)} (default {DEFAULT_RULE})"
        )
        rule.add_argument("--rule-file", metavar="FILE", help="a decision rule of your own, as JSON")
        parser.add_argument(
            "--itp", metavar="P", help="the in-tolerance probability to assume (default 0.95)"
        )
        parser.add_argument(
            "--judge",
            choices=JUDGED,
            default="mean",
            help="the mean of a point's readings (default), or each, where the sheet does not say",
        )
        reading = parser.add_argument_group("reading the sheet, where it does not settle these itself")
        for name, (metavar, text) in _READ_OPTIONS.items():
            reading.add_argument(f"--{name}", metavar=metavar, default="", help=text)
        reading.add_argument(
            "--column",
            metavar="HEADING=FIELD",
            action="append",
            default=[],
            help="what a column holds, such as Soll=nominal or F=ignore; may be repeated",
        )

    def run(self, **options: Any) -> None:
        report = json_lines if options["json"] else table_lines
        rule, sheet = _rule(options), _sheet(options)
        rows = evaluate_sheet(sheet=sheet, rule=rule, judge=options["judge"])
        for line in report(sheet=sheet, rule=rule, rows=rows):
            self.stdout.write(line)


def _rule(options: dict[str, Any]) -> Rule:
    if options["rule_file"]:
        with in_field("rule"):
            rule = Rule.from_mapping(read_json(options["rule_file"]))
    else:
        rule = shipped_rule(options["rule"] or DEFAULT_RULE)
    return rule if options["itp"] is None else replace(rule, itp=probability(options, "itp"))


def _sheet(options: dict[str, Any]) -> Sheet:
    columns = dict(map(column_pair, options["column"]))
    answers = {name: options[name] for name in _READ_OPTIONS}
    with naming_flags():
        read_options = ReadOptions(**answers, columns=columns, default_timezone=settings.TIME_ZONE)
        return read_sheet(read_bytes(options["file"]), read_options)
