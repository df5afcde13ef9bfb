"""The headings of a data sheet."""

import re

from formats.tables.headings import Heading, is_unit, parse_heading
from formats.tables.words import key_of, plain, vocabulary

NAMES = {
    "nominal": """nominal value, nom, nominal size, set point, setting, set value, set, target, target value,
        marked value, expected, expected value, desired, Nennwert, Nennmaß, Sollwert, Soll, Sollmaß, Vorgabe,
        Einstellwert, valeur nominale, nominale, consigne, valore nominale, valore impostato, valor nominal,
        consigna""",
    "reference": """reference value, ref, ref value, reference reading, ref reading, standard value,
        std value, standard reading, std reading, master value, master reading, true value, true,
        conventional value, applied, applied value, input, input value, source, stimulus, test value,
        Referenz, Referenzwert, Bezugswert, richtiger Wert, Anzeige Normal, référence, valeur de référence,
        valeur étalon, valeur appliquée, riferimento, valore di riferimento, valore campione, referencia,
        valor de referencia, valor patrón, lectura patrón, lectura del patrón""",
    "actual": "actual value, Istwert, Ist, Istmaß, valeur réelle, valore effettivo, valor real",
    "reading": """readings, rdg, read, indication, indicated, indicated value, measured, measured value,
        measurement, meas, observed, observed value, observation, displayed, displayed value, display, output,
        value, actual reading, UUT, DUT, UUC, UUT reading, DUT reading, UUC reading, UUT indication,
        DUT indication, UUT value, DUT value, unit under test, device under test, instrument reading,
        instrument indication, gauge reading, gage reading, meter reading, run, trial, repeat, rep, Anzeige,
        Anzeigewert, Messwert, Messung, Ablesung, gemessen, Prüfling, Anzeige Prüfling, lecture, mesure,
        valeur lue, valeur mesurée, valeur indiquée, relevé, lettura, misura, indicazione, valore letto,
        valore misurato, valore indicato, lectura, medida, medición, indicación, valor medido, valor leído,
        valor indicado""",
    "mean": """average, avg, mean reading, average reading, mean value, Mittelwert, moyenne, media,
        promedio""",
    "error": """err, deviation, measurement error, indication error, error of indication, difference,
        Abweichung, Messabweichung, Fehler, erreur, écart, errore, scostamento, desviación""",
    "correction": "Korrektion, Korrektur, correzione, corrección",
    "unit": "units, uom, unit of measure, Einheit, unité, unità, unità di misura, UM, unidad, unidades",
    "tolerance": """tol, tolerances, accuracy, spec, specification, MPE, maximum permissible error, max error,
        permissible error, allowed error, allowable error, allowed deviation, error limit, limit, limits,
        tolerance limit, Toleranz, Fehlergrenze, zulässige Abweichung, zul. Abweichung, Spezifikation, EMT,
        erreur maximale tolérée, tolleranza, errore massimo ammesso, tolerancia, EMP,
        error máximo permitido""",
    "lower": """lower limit, low limit, lo limit, low, min, minimum, min limit, LSL, LTL, LL, lower spec,
        lower spec limit, lower tolerance limit, limit low, limit lower, untere Grenze, Untergrenze, UGW,
        unterer Grenzwert, untere Toleranzgrenze, limite inférieure, limite basse, limite inferiore,
        límite inferior""",
    "upper": """upper limit, high limit, hi limit, high, max, maximum, max limit, USL, UTL, UL, upper spec,
        upper spec limit, upper tolerance limit, limit high, limit upper, obere Grenze, Obergrenze, OGW,
        oberer Grenzwert, obere Toleranzgrenze, limite supérieure, limite haute, limite superiore,
        límite superior""",
    "lower_deviation": """lower tolerance, lower tol, low tol, tol minus, minus tol, tolerance minus,
        minus tolerance, tolerance lower, tolerance low, tolerance min, unteres Abmaß, untere Toleranz,
        tolérance inférieure, tolleranza inferiore, tolerancia inferior""",
    "upper_deviation": """upper tolerance, upper tol, high tol, tol plus, plus tol, tolerance plus,
        plus tolerance, tolerance upper, tolerance high, tolerance max, oberes Abmaß, obere Toleranz,
        tolérance supérieure, tolleranza superiore, tolerancia superior""",
    "uncertainty": """U, unc, uncert, expanded uncertainty, exp uncertainty, exp unc, expanded unc, U95, Uexp,
        measurement uncertainty, uncertainty of measurement, expanded measurement uncertainty, MU, EMU,
        uncertainty U, expanded uncertainty U, Messunsicherheit, Unsicherheit, erweiterte Messunsicherheit,
        erw. Messunsicherheit, incertitude, incertitude élargie, incertezza, incertezza estesa, incertidumbre,
        incertidumbre expandida""",
    "standard_uncertainty": """combined uncertainty, combined standard uncertainty, uc, std uncertainty,
        Standardunsicherheit, Standardmessunsicherheit, incertitude type, incertezza tipo,
        incertidumbre típica""",
    "reference_uncertainty": """ref uncertainty, ref unc, ref U, U ref, U reference, reference U, U std,
        uncertainty of reference, uncertainty of standard, calibrator uncertainty, Referenzunsicherheit,
        Unsicherheit Normal, incertitude étalon, incertitude de référence, incertezza campione,
        incertezza del campione, incertidumbre patrón, incertidumbre del patrón""",
    "k": """coverage factor, k factor, coverage factor k, Erweiterungsfaktor, facteur d'élargissement,
        fattore di copertura, factor de cobertura""",
    "dof": "degrees of freedom, df, veff, nu eff, Freiheitsgrade, degrés de liberté, gradi di libertà",
    "level": "confidence, confidence level, level of confidence, coverage probability",
    "resolution": "res, readability, Auflösung, Ziffernschritt, risoluzione, resolución",
    "range": """rng, full scale, FS, Bereich, Messbereich, calibre, gamme, portata, fondo scala, rango,
        alcance""",
    "span": "Spanne, Messspanne, étendue",
    "function": """func, parameter, quantity, measurand, mode, Funktion, Messgröße, fonction, grandeur,
        funzione, grandezza, función, magnitud""",
    "standard": """std, standard used, standards, standards used, reference standard, standard ID, master,
        Normal, Bezugsnormal, étalon, campione, patrón""",
    "standard_function": "",
    "standard_supplies": "",
    "member": "set member, member name, member ID",
    "members": "stack, stack to wring, members used",
    "judge": "judged, judge by, judged by, judged on",
    "output_standard": "output meter, output read by",
    "output_function": "",
    "ideal_output": "",
    "direction": "dir, Richtung, sens, direzione, verso, sentido",
    "phase": "stage, found/left, as found/as left, data type, Zustand, fase",
    "label": """point, test point, cal point, point no, step, test, no, description, Messpunkt, Prüfpunkt, Nr,
        Pos, punto""",
    "temperature": """temp, ambient temperature, ambient temp, ambient, room temperature, Temperatur,
        Umgebungstemperatur, Raumtemperatur, température ambiante, temperatura, temperatura ambiente""",
    "humidity": """relative humidity, ambient humidity, RH, Feuchte, Luftfeuchte, Luftfeuchtigkeit, humidité,
        umidità, humedad""",
    "frequency": "freq, Frequenz, fréquence, frequenza, frecuencia",
    "pressure": "ambient pressure, air pressure, barometric pressure, atmospheric pressure, Luftdruck",
}
CONDITIONS = ("temperature", "humidity", "frequency", "pressure")
PHASES = {
    "as_found": """found, as received, before adjustment, before, vor Justage, vor Justierung, vor Abgleich,
        avant ajustage, avant réglage, avant, prima della regolazione, come trovato, antes del ajuste,
        antes""",
    "as_left": """left, as returned, after adjustment, after, nach Justage, nach Justierung, nach Abgleich,
        après ajustage, après réglage, après, dopo la regolazione, come lasciato, después del ajuste,
        después""",
}
DIRECTIONS = {
    "rising": "up, ascending, increasing, upscale, steigend, aufwärts, montée, salita, ascendente, subida",
    "falling": """down, descending, decreasing, downscale, fallend, abwärts, descente, discesa, descendente,
        bajada""",
}
JUDGES = {
    "mean": "average, avg, Mittelwert, moyenne, media",
    "each": "each reading, every, every reading, all, all readings, single, individual, Einzelwert",
}
# The fields that a sheet may give once for each phase or direction, as `as_left.reading`.
GROUPED = (
    "reading",
    "mean",
    "error",
    "correction",
    "reference",
    "uncertainty",
    "tolerance",
    "lower",
    "upper",
)
FIELDS = (*NAMES, "condition", *(f"{group}.{name}" for group in (*PHASES, *DIRECTIONS) for name in GROUPED))
FACTS = {
    "instrument": """tag, asset tag, asset, asset ID, asset no, instrument tag, instrument ID, equipment ID,
        ID, gage ID, gauge ID, Prüfmittelnummer, Inventarnummer, Prüfmittel, Gerät, strumento, instrumento""",
    "performed_at": """date, performed, performed on, calibration date, cal date, date of calibration,
        calibrated on, Datum, Kalibrierdatum, date d'étalonnage, data, data di taratura, fecha,
        fecha de calibración""",
    "performed_by": "technician, operator, calibrated by, Prüfer, Bearbeiter, opérateur, operatore, técnico",
    "procedure": "",
    "rule": "decision rule, Entscheidungsregel, règle de décision, regola decisionale, regla de decisión",
}

POINT_NAMES = vocabulary(NAMES)
PHASE_NAMES = vocabulary(PHASES)
DIRECTION_NAMES = vocabulary(DIRECTIONS)
JUDGE_NAMES = vocabulary(JUDGES)
FACT_NAMES = vocabulary(FACTS)
_GROUP_NAMES = PHASE_NAMES | DIRECTION_NAMES
_GROUP = re.compile(
    r"(?<![a-z])(?:"
    + "|".join(
        r"[\s_-]*".join(plain(name).split())
        for names in ("as found, as left", *PHASES.values(), *DIRECTIONS.values(), "rising, falling")
        for name in names.split(",")
    )
    + r")(?![a-z])"
)
_QUANTITY = re.compile(
    r"\b(?:temp(?:eratur[ea]?)?|pressure|humidity|voltage|current|resistance|torque|force|mass|weight|load"
    r"|length|size|flow|speed|frequency|volume)\b"
)
_ORDINAL = re.compile(r"^\d+(?:st|nd|rd|th|\.)?\s*|[\s_#.-]*(?:n[or]\.? ?)?\d{1,3}$")
_SIGNED_TOLERANCE = re.compile(r"([-−+]) ?tol\w*\.?|tol\w*\.? ?\(?([-−+])\)?")


def recognise_point(heading: Heading) -> tuple[str, tuple[str, ...]]:
    """The field that a heading names, such as `reading` for "Run 2" or `as_left.error`."""
    if heading.name.lower().startswith("condition "):
        return "condition", heading.notes
    signed = _SIGNED_TOLERANCE.fullmatch(heading.name.lower())
    sign = (signed[1] or signed[2]) if signed else next((n for n in heading.notes if n in "-−+"), "")
    if sign and heading.name.lower().lstrip("-−+ ").startswith("tol"):
        return ("upper_deviation" if sign == "+" else "lower_deviation"), heading.notes
    field, notes = _named(heading)
    if field:
        return qualify_point(field, " ".join(heading.notes)), notes
    group = _GROUP.search(plain(heading.name))
    if not group or len(plain(heading.name)) != len(heading.name):
        return "", notes
    rest = (heading.name[: group.start()] + heading.name[group.end() :]).strip(" _-:,")
    field, notes = _named(parse_heading(rest))
    if not field:
        field, notes = _named(parse_heading(f"reading {rest}"))
    return qualify_point(field, group[0]), notes + heading.notes


def qualify_point(field: str, above: str) -> str:
    if field == "reading" and parse_heading(above).look_up(POINT_NAMES)[0] in ("reference", "standard"):
        return "reference"
    group = _GROUP.search(plain(above))
    name = "reading" if group and field == "actual" else field
    return f"{_GROUP_NAMES[key_of(group[0])]}.{name}" if group and name in GROUPED else field


def unit_owner(heading: Heading) -> str:
    """The field whose unit a column such as "Tolerance unit" gives."""
    match = re.fullmatch(r"(.+?)[\s_]+(?:units?|uom)", heading.name, re.IGNORECASE)
    return POINT_NAMES.get(key_of(match[1]), "") if match else ""


def _named(heading: Heading) -> tuple[str, tuple[str, ...]]:
    for note in heading.notes:
        # "Reading (reference)" and "Tolerance (lower)" are named by both parts.
        if not is_unit(note) and key_of(note) and (field := POINT_NAMES.get(key_of(note + heading.name))):
            return field, tuple(other for other in heading.notes if other != note)
    if unit_owner(heading):
        return "unit", heading.notes
    field, notes = heading.look_up(POINT_NAMES)
    if field:
        return field, notes
    unnumbered = Heading(heading.text, _ORDINAL.sub("", heading.name), heading.notes)
    field, notes = unnumbered.look_up(POINT_NAMES)
    if field == "reference":
        return field, notes
    if field in ("reading", "actual") or (
        unnumbered.name.lower() in ("r", "x", "m") and heading != unnumbered
    ):
        return "reading", notes
    if numbered := re.fullmatch(r"(.*\D)\d{1,3}[ _]+(\S+)", heading.name):
        field, notes = Heading(heading.text, numbered[1] + numbered[2], heading.notes).look_up(POINT_NAMES)
        if field == "reading":
            return field, notes
    bare = Heading(heading.text, _QUANTITY.sub("", heading.name.lower()), heading.notes)
    field = POINT_NAMES.get(key_of(bare.name), "")
    if field in ("nominal", "reference", "standard", "actual", "reading"):
        return ("reference" if field == "standard" else field), heading.notes
    return "", heading.notes
