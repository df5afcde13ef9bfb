"""The headings of a calibration history and of inspections, and the words for pass and fail."""

from formats.tables.words import vocabulary
from formats.vocabulary import instruments, points

_SHARED = ("tag", "instrument", "serial", "description", "due_on", "certificate", "laboratory", "notes")
NAMES = {name: instruments.NAMES[name] for name in _SHARED} | {
    "calibrated_on": instruments.NAMES["calibrated_on"]
    + ", performed at, performed on, date, Datum, data, fecha",
    "result": """results, verdict, outcome, pass/fail, P/F, cal result, calibration result, Ergebnis,
        Prüfergebnis, Bewertung, résultat, esito, risultato, resultado, status, in tolerance, in tol,
        passed""",
    "as_found": """as found result, as found condition, as found status, found, as received,
        received condition, condition received, found in tolerance, Eingangsbefund""",
    "as_left": "as left result, as left condition, as left status, left, as returned, returned condition",
    "adjusted": "adjustment, adjustment made, justiert, Justage, ajusté, regolato, ajustado",
    "performed_by": "technician, operator, Prüfer, opérateur, operatore, técnico",
}
HISTORY_NAMES = vocabulary(NAMES)
RESULT_NAMES = vocabulary(
    {
        "pass": """passed, P, ok, in tolerance, in tol, within tolerance, in spec, accepted, accept, conforms,
            compliant, satisfactory, good, bestanden, i.O., in Ordnung, conforme, positivo, idoneo, apto,
            aprobado""",
        "fail": """failed, F, not ok, NOK, NG, out of tolerance, out of tol, OOT, out of spec, rejected,
            reject, non-compliant, nonconforming, unsatisfactory, nicht bestanden, n.i.O., non conforme,
            negativo, non idoneo, no apto, no conforme, rechazado""",
        "adjusted": """pass after adjustment, passed after adjustment, adjusted and passed, pass adjusted,
            justiert, ajusté, regolato, ajustado""",
    }
)
INSPECTION_HEADINGS = vocabulary(
    {
        "inspection": """inspections, inspection item, visual inspection, visual check, attribute,
            Sichtprüfung, Funktionsprüfung, contrôle visuel, ispezione, inspección""",
        "result": NAMES["result"],
        **{phase: f"{NAMES[phase]}, {names}" for phase, names in points.PHASES.items()},
        "note": NAMES["notes"] + ", notes",
    }
)
INSPECTION_RESULTS = {
    key: result for key, result in RESULT_NAMES.items() if result != "adjusted"
} | vocabulary({"not_applicable": "n/a, entfällt, sans objet, non applicabile, no aplica"})
INSPECTION_MARKS = dict.fromkeys("✓✔", "pass") | dict.fromkeys("✗✘", "fail")
