"""Check the seals, recompute every decision, and list the releases that are due for a second look."""

import json
from typing import Any

from django.template.defaultfilters import pluralize

from core import commands
from decisions.services.verifying import COUNTED, Verification
from overview.services.second_looks.listing import find_second_looks


class Command(commands.Command):
    help = "Check seals, signatures and stored files, recompute every decision, and name any that differ."

    def run(self, **options: Any) -> int:
        report = self._print_json if options["json"] else self._print_text
        return commands.FINDINGS if report(Verification()) else commands.DONE

    def _print_text(self, verification: Verification) -> int:
        found = 0
        for discrepancy in verification.of_everything():
            self.stdout.write(discrepancy.describe())
            found += 1
        self._print_second_looks()
        counts = ", ".join(f"{name} {verification.examined[name]:,}" for name in COUNTED)
        outcome = f"{found:,} finding{pluralize(found)}" if found else "Nothing differs"
        self.stdout.write(f"{outcome}. Examined: {counts}.")
        return found

    def _print_second_looks(self) -> None:
        """Print the doubtful releases. They are no findings, since no record is broken."""
        due = 0
        for look in find_second_looks():
            due += 1
            for reason in look.reasons:
                self.stdout.write(
                    f"Second look at {look.instrument.tag} (check {look.pk}): {reason['message']}"
                )
        if due:
            self.stdout.write(f"{due:,} instrument{pluralize(due, ' is,s are')} due for a second look.")

    def _print_json(self, verification: Verification) -> int:
        """Print the findings as JSON, and return how many there are.

        Findings are printed as they come, so that a badly damaged lab takes no more memory.
        """
        found = 0
        self.stdout.write('{"findings": [', ending="")
        for discrepancy in verification.of_everything():
            entry = json.dumps(discrepancy.to_mapping(), ensure_ascii=False)
            self.stdout.write(f"{',' if found else ''}\n{entry}", ending="")
            found += 1
        self.stdout.write('], "second_looks": [', ending="")
        for index, look in enumerate(find_second_looks()):
            listed = {"instrument": look.instrument.tag, "check": look.pk, "reasons": look.reasons}
            self.stdout.write(f"{',' if index else ''}\n{json.dumps(listed, ensure_ascii=False)}", ending="")
        summary = {"verified": not found, **{name: verification.examined[name] for name in COUNTED}}
        self.stdout.write(f"], {json.dumps(summary).removeprefix('{')}")
        return found
