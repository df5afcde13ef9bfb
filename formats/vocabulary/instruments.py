"""The headings of a register, and the words in which it tells an instrument's state."""

import re

from formats.tables.words import plain, vocabulary

# Within a field, better names come first: they win where a register has two such columns.
NAMES = {
    "tag": """asset tag, tag no, tag ID, asset ID, asset no, asset code, gage ID, gauge ID, gage no, gauge no,
        equipment ID, equipment no, equipment code, equip ID, equip no, instrument ID, instrument no,
        instrument tag, instrument code, tool ID, tool no, device ID, control no, inventory no, inv no, ID no,
        identification, identification no, identifier, unique ID, internal ID, plant no, property no, asset,
        Prüfmittelnummer, Prüfmittel-ID, PM-Nr, Messmittelnummer, Inventarnummer, Inv-Nr, Identnummer, ID-Nr,
        Gerätenummer, Kennzeichnung, Kennung, identifiant, n° d'inventaire, numéro d'inventaire,
        n° inventaire, n° d'identification, repère, codice strumento, ID strumento, identificativo,
        n° inventario, código de equipo, código del equipo, identificación, n° de inventario, ID, code,
        codice, código, barcode, item no""",
    "serial": """serial no, S/N, ser no, serial num, mfr serial no, Seriennummer, Serien-Nr, Fabriknummer,
        numéro de série, n° de série, n° série, série, numero di serie, n° di serie, matricola, seriale,
        N/S""",
    "model": """model no, model name, model/type, type/model, Modell, modèle, modello, modelo, part no, P/N,
        type no, Typ, Typbezeichnung, type, tipo""",
    "manufacturer": """mfr, mfg, manuf, make, maker, brand, manufacturer name, Hersteller, Fabrikat,
        fabricant, constructeur, marque, costruttore, produttore, fabbricante, marca, fabricante""",
    "description": """desc, equipment description, instrument description, gage description,
        gauge description, item description, equipment name, instrument name, gage name, gauge name,
        asset name, nomenclature, Bezeichnung, Beschreibung, Benennung, désignation, libellé, descrizione,
        denominazione, descripción, denominación, name, nom, nome, nombre""",
    "instrument": """equipment, device, gage, gauge, item, Gerät, Prüfmittel, Messmittel, appareil,
        équipement, strumento, instrumento, equipo""",
    "location": """current location, storage location, loc, place, Standort, Einsatzort, Lagerort,
        emplacement, localisation, lieu, ubicazione, posizione, ubicación, localización, room, area, site,
        Ort, Raum""",
    "owner": """custodian, responsible, responsible person, assigned to, Verantwortlicher, verantwortlich,
        Besitzer, responsable, propriétaire, détenteur, responsabile, propietario, user, customer, Kunde,
        client, cliente, department, dept, Abteilung, Kostenstelle, reparto, departamento""",
    "owner_email": "email, contact email, courriel, correo",
    "external_id": "ERP ID, SAP no",
    "firmware": "firmware version, FW, FW version, software version, software",
    "kind": "model kind",
    "rule": "decision rule",
    "interval": """cal interval, calibration interval, cal frequency, calibration frequency, cal freq,
        frequency of calibration, cal cycle, calibration cycle, cal period, calibration period, periodicity,
        Intervall, Kalibrierintervall, Prüfintervall, Prüfzyklus, Turnus, périodicité, intervalle, intervallo,
        intervallo di taratura, periodicità, frequenza di taratura, intervalo, intervalo de calibración,
        periodicidad, frecuencia de calibración, frequency, freq, cycle, period, frequenza, frecuencia""",
    "interval_unit": """interval units, frequency unit, frequency units, freq unit, cycle unit,
        Intervalleinheit""",
    "calibrated_on": """calibrated, last cal, last calibrated, last calibration, last cal date,
        last calibration date, last calibrated on, cal date, calibration date, date calibrated,
        date of calibration, date of last calibration, date last calibrated, calibrated at, cal on,
        calib date, letzte Kalibrierung, Kalibrierdatum, kalibriert am, kalibriert, letzte Prüfung, Prüfdatum,
        dernier étalonnage, date d'étalonnage, date étalonnage, date du dernier étalonnage, étalonné le,
        dernière vérification, ultima taratura, data taratura, data di taratura, data ultima taratura,
        última calibración, fecha de calibración, fecha calibración, fecha de última calibración,
        fecha última calibración""",
    "due_on": """due, due date, cal due, cal due date, calibration due, calibration due date, next cal,
        next calibration, next cal date, next calibration date, next cal due, next calibration due, next due,
        next due date, date due, date of next calibration, recal date, recal due, recall date, expiry,
        expiry date, expires, expiration, expiration date, valid until, valid to, nächste Kalibrierung,
        nächste Prüfung, fällig, fällig am, Fälligkeit, gültig bis, prochain étalonnage,
        date du prochain étalonnage, échéance, date d'échéance, prochaine vérification, prossima taratura,
        data prossima taratura, scadenza, data scadenza, data di scadenza, scadenza taratura,
        próxima calibración, fecha próxima calibración, fecha de próxima calibración, vencimiento,
        fecha de vencimiento""",
    "status": """state, equipment status, instrument status, gage status, gauge status, cal status,
        calibration status, condition, Zustand, état, statut, stato, estado""",
    "stored": "in storage",
    "tolerance": """accuracy, tol, spec, specification, MPE, acceptance criteria, permissible error,
        accuracy/tolerance, Toleranz, Genauigkeit, Fehlergrenze, exactitude, précision, EMT, tolleranza,
        accuratezza, precisione, tolerancia, exactitud""",
    "range": """measuring range, measurement range, capacity, range/size, size, Messbereich,
        étendue de mesure, plage, plage de mesure, campo di misura, portata, rango, alcance""",
    "resolution": "least count, graduation, readability, Auflösung, risoluzione, resolución",
    "unit": "units, uom, unit of measure, Einheit, unité, unità, unità di misura, unidad",
    "certificate": """certificate no, cert no, cert, cal cert, cal cert no, calibration certificate,
        calibration certificate no, certificate ID, report no, Kalibrierschein, Kalibrierschein-Nr,
        Zertifikat, Zertifikat-Nr, Zertifikatsnummer, certificat, n° de certificat, n° certificat,
        certificato, n° certificato, numero certificato, certificado, n° de certificado, n° certificado""",
    "laboratory": """lab, cal lab, calibration lab, calibration laboratory, calibration agency, cal agency,
        calibration provider, cal vendor, calibration vendor, cal house, service provider, calibrated by,
        cal by, Labor, Kalibrierlabor, Dienstleister, laboratoire, prestataire, laboratorio,
        centro di taratura""",
    "notes": """note, remarks, remark, comments, comment, Bemerkung, Bemerkungen, Anmerkung, Anmerkungen,
        Kommentar, remarque, remarques, commentaire, commentaires, observations, osservazioni, annotazioni,
        notas, observaciones, comentarios""",
}
INSTRUMENT_NAMES = vocabulary(NAMES)
INTERVAL_UNITS = vocabulary(
    {
        "days": "day, d, Tage, Tagen, jours, giorni, gg, días",
        "weeks": "week, w, wk, wks, Wochen, semaines, settimane, semanas",
        "months": "month, m, mo, mos, mth, mths, mon, Monate, Monaten, mois, mesi, meses",
        "years": "year, y, yr, yrs, Jahre, Jahren, ans, années, anni, años",
        "hours": "hour, h, hrs, Stunden, heures, ore, horas",
        "cycles": "uses, Zyklen, cicli, ciclos",
    }
)
INTERVAL_WORDS = vocabulary(
    {
        "1 month": "monatlich, mensuel, mensuelle, mensile, mensual",
        "3 months": "vierteljährlich, trimestriel, trimestrielle, trimestrale, trimestral",
        "6 months": "semi-annually, halbjährlich, semestriel, semestrielle, semestrale, semestral",
        "1 year": "jährlich, annuel, annuelle, annuale, anual",
        "2 years": "biennially, two yearly, zweijährlich, biennale, bienal",
        "none": """NCR, CNR, NPCR, no cal, no cal required, no calibration, no calibration required,
            not required, calibration not required, cal not required, reference only, for reference only,
            ref only, FRO, indication only, never, exempt, keine, nicht kalibrierpflichtig, aucune, nessuna,
            ninguna""",
    }
)
YES_OR_NO = vocabulary({"yes": "y, true, 1, x, ja, oui, si", "no": "n, false, 0, nein, non"})

_STATES = {
    "retired": """scrapped, scrap, disposed, discarded, decommissioned, obsolete, sold, written off,
        withdrawn, destroyed, condemned, verschrottet, ausgemustert, ausgesondert, entsorgt, réformé, rebuté,
        mis au rebut, dismesso, rottamato, eliminato, dado de baja, baja, desechado, retirado""",
    "out_of_service": """out of order, out of use, not in use, not in service, not working, do not use, OOS,
        inactive, broken, damaged, defective, faulty, failed, rejected, quarantine, quarantined, on hold,
        lost, missing, stolen, not found, repair, in repair, under repair, out for repair, sent for repair,
        needs repair, awaiting repair, out for calibration, out for cal, defekt, gesperrt, außer Betrieb,
        in Reparatur, verloren, vermisst, inaktiv, hors service, en panne, en réparation, perdu,
        fuori servizio, fuori uso, guasto, rotto, in riparazione, smarrito, fuera de servicio, fuera de uso,
        averiado, dañado, en reparación, perdido""",
    "stored": """in storage, in store, in stock, spare, eingelagert, im Lager, en stock, in magazzino,
        en almacén""",
    "uncalibrated": "not calibrated, new, nicht kalibriert, non étalonné, non tarato, sin calibrar",
    "in_service": """active, in use, ok, calibrated, valid, current, available, good, working, pass, passed,
        due, due soon, overdue, expired, aktiv, in Betrieb, im Einsatz, freigegeben, i.O., actif, en service,
        conforme, attivo, in uso, in servizio, activo, en uso, en servicio, vigente""",
}
STATE_NAMES = vocabulary(_STATES)
_LEAD_IN = r"(?:(?:this|the|gau?ge|instrument|unit|item|equipment|tool|is|was|has been|now|currently) )*"
_FOLLOWED_BY = (
    r"(?=\s*(?:$|[-.;,:!()\n\d])"
    r"| (?:on|in|since|due|by|at|as|of|during|and|beyond|cal\w*|am|seit|le|il|el)\b)"
)
_STATES_IN_REMARKS = {
    state: re.compile(
        rf"(?:^|[.;,:(\n]|\s-|\d\s)\s*{_LEAD_IN}(?:"
        + "|".join(
            " ".join(plain(name).split()) for name in (state.replace("_", " "), *_STATES[state].split(","))
        )
        + f"){_FOLLOWED_BY}"
    )
    for state in ("retired", "out_of_service", "stored")
}
_PUT_RIGHT = re.compile(
    r"(?<!not )(?<!be )\b(?:repaired|fixed|recovered|found again|back in|returned to|repariert|riparato)\b"
)


def state_in_remark(remark: str) -> str:
    """The state that a remark declares of the instrument itself, if it does.

    >>> [state_in_remark(text) for text in ("Scrapped 2024", "Not damaged", "Broken probe replaced")]
    ['retired', '', '']
    """
    text = plain(remark[:2000])
    if _PUT_RIGHT.search(text):
        return ""
    return next((state for state, pattern in _STATES_IN_REMARKS.items() if pattern.search(text)), "")
