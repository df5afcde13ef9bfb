"""Figures as they stand in the sentences of interval results."""


def percent(probability: float) -> str:
    """Write a probability, without rounding a doubt away.

    >>> percent(0.85), percent(0.99999), percent(1)
    ('85 %', 'over 99.9 %', '100 %')
    """
    if 0.999 < probability < 1:
        return "over 99.9 %"
    return f"{100 * probability:.3g} %"


def counted(number: int, noun: str) -> str:
    """Write a count with its noun.

    >>> counted(1, "calibration"), counted(1200, "calibration")
    ('1 calibration', '1,200 calibrations')
    """
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def in_days(days: float) -> str:
    """Whole days, rounded down as an interval is."""
    return counted(int(round(days, 6)), "day") if days >= 1 else "less than a day"


def extrapolation_notes(interval_days: float | None, shortest: float, longest: float) -> tuple[str, ...]:
    if interval_days is None or shortest <= interval_days <= longest:
        return ()
    return (f"The interval is extrapolated: the times observed run from {shortest:g} to {longest:g} days.",)
