"""The table of lab spellings. Only the definitions written here ever reach pint."""

from dataclasses import dataclass
from fractions import Fraction


@dataclass(frozen=True)
class Atom:
    """A unit that is not written as a product of others.

    `definition` is a pint expression, or a name in brackets for a kind of quantity that pint would
    confuse with another or does not know. A value x of this unit is (x + offset) · scale of the definition.
    """

    symbol: str
    definition: str
    scale: Fraction = Fraction(1)
    offset: Fraction = Fraction(0)


# Symbol: (power of ten, other symbols, words)
PREFIXES = {
    "f": (-15, "", "femto"),
    "p": (-12, "", "pico"),
    "n": (-9, "", "nano"),
    "µ": (-6, "u", "micro"),
    "m": (-3, "", "milli"),
    "c": (-2, "", "centi"),
    "d": (-1, "", "deci"),
    "da": (1, "", "deca"),
    "h": (2, "", "hecto"),
    "k": (3, "K", "kilo kil"),
    "M": (6, "", "mega meg"),
    "G": (9, "", "giga"),
    "T": (12, "", "tera"),
}

_ALL = "f p n µ m k M G T"

# Symbol: (definition, prefixes it takes, other spellings)
PREFIXED = {
    "m": ("meter", "p n µ m c d k", "meter|meters|metre|metres"),
    "g": ("gram", "n µ m k", "gram|grams|gramme|grammes"),
    "s": ("second", "f p n µ m", "sec|secs|second|seconds"),
    "A": ("ampere", "f p n µ m k M", "amp|amps|ampere|amperes"),
    "K": ("kelvin", "µ m", "kelvin|kelvins"),
    "mol": ("mole", "p n µ m k", "mole"),
    "V": ("volt", "p n µ m k M", "volt|volts"),
    "Ω": ("ohm", "n µ m k M G T", "ohm|ohms|Ohm|Ohms"),
    "S": ("siemens", "p n µ m d k", "siemens|mho"),
    "F": ("farad", "f p n µ m", "farad|farads"),
    "C": ("coulomb", "f p n µ m", "coulomb|coulombs"),
    "H": ("henry", "p n µ m", "henry|henries"),
    "Hz": ("hertz", "µ m k M G T", "hertz"),
    "W": ("watt", _ALL, "watt|watts"),
    "J": ("joule", _ALL, "joule|joules"),
    "Wh": ("watt * hour", "m k M G", ""),
    "Ah": ("ampere * hour", "m", ""),
    "eV": ("electron_volt", "k M G", ""),
    "N": ("newton", "µ m c da k M", "newton|newtons"),
    "N·m": ("newton * meter", "µ m c d da k M", "Nm|newton metre|newton meter"),
    "Pa": ("pascal", "µ m da h k M G", "pascal|pascals"),
    "bar": ("bar", "µ m k", "bars"),
    "Torr": ("torr", "m", "torr"),
    "L": ("liter", "n µ m c d h", "l|liter|liters|litre|litres"),
    "T": ("tesla", "n µ m", "tesla"),
    "G": ("tesla / 10000", "m k", "gauss"),
    "Wb": ("weber", "µ m", "weber"),
    "lx": ("lux", "m k", "lux"),
    "Gy": ("gray", "n µ m c k", ""),
    "gf": ("force_gram", "m k", ""),
    "rad": ("[angle]", "n µ m", "radian|radians"),
    "Sv": ("[dose equivalent]", "n µ m", ""),
    "Bq": ("[activity]", "k M G", ""),
    "VA": ("[apparent power]", "m k M", ""),
    "var": ("[reactive power]", "k M", "VAr"),
}

PI = Fraction("3.14159265358979323846264338327950288")
_DEGREE = PI / 180
_INCH_POUND = "in·lbf|in·lb|in·lbs|lb·in|lbs·in|inlb|lbin|inlbs|inlbf|lbfin|inch·pound|inch·pounds"
_FOOT_POUND = "ft·lbf|ft·lb|ft·lbs|lb·ft|lbs·ft|ftlb|lbft|ftlbs|ftlbf|lbfft|foot·pound|foot·pounds"

# In a spelling, "·" also stands for a space, hyphen, dot or star.
PLAIN = {
    Atom("°C", "kelvin", offset=Fraction("273.15")): (
        "degC|deg·C|°·C|degree·C|degrees·C|celsius|degree·celsius|degrees·celsius|degreecelsius|Cel|oC"
    ),
    Atom("°F", "kelvin", Fraction(5, 9), Fraction("459.67")): (
        "degF|deg·F|°·F|degree·F|degrees·F|fahrenheit|degree·fahrenheit|degrees·fahrenheit|oF"
    ),
    Atom("K", "kelvin"): "°K|degK|deg·K",
    Atom("°R", "kelvin", Fraction(5, 9)): "degR|deg·R|rankine",
    Atom("%", "", Fraction(1, 100)): "percent|per·cent|pct",
    Atom("‰", "", Fraction(1, 1000)): "permille|per·mille",
    Atom("ppm", "", Fraction(1, 10**6)): "",
    Atom("ppb", "", Fraction(1, 10**9)): "",
    Atom("µε", "", Fraction(1, 10**6)): "microstrain|µstrain|ustrain",
    Atom("%RH", "[relative humidity]"): "%·RH|%r·h|%·r·h|RH%|RH·%|RH|%rF|%·rF|%r·F|%·r·F|%HR|%·HR|percent·RH",
    Atom("%vol", "", Fraction(1, 100)): "%·vol|vol%|vol·%|%v/v|%·v/v",
    Atom("%LEL", "[explosive limit]"): "%·LEL",
    Atom("µm", "meter", Fraction(1, 10**6)): "micron|microns",
    Atom("Å", "angstrom"): "angstrom",
    Atom("in", "inch"): 'inch|inches|"',
    Atom("mil", "inch", Fraction(1, 1000)): "mils|thou",
    Atom("µin", "inch", Fraction(1, 10**6)): "uin|µinch|uinch|microinch|microinches|µ·in",
    Atom("ft", "foot"): "foot|feet",
    Atom("yd", "yard"): "yard|yards",
    Atom("mi", "mile"): "mile|miles",
    Atom("µg", "gram", Fraction(1, 10**6)): "mcg",
    Atom("t", "gram", Fraction(10**6)): "tonne|tonnes",
    Atom("lb", "pound"): "lbs|lbm|pound|pounds",
    Atom("oz", "ounce"): "ounce|ounces",
    Atom("ozt", "troy_ounce"): "",
    Atom("grain", "grain"): "grains",
    Atom("ct", "carat"): "carat|carats",
    Atom("min", "minute"): "mins|minute|minutes",
    Atom("h", "hour"): "hr|hrs|hour|hours",
    Atom("d", "day"): "day|days",
    Atom("rpm", "1 / minute"): "r/min|rev/min|U/min|r·p·m",
    Atom("rps", "1 / second"): "r/s|rev/s",
    Atom("bpm", "1 / minute"): "",
    Atom("°", "[angle]", _DEGREE): "deg|degree|degrees",
    Atom("arcmin", "[angle]", _DEGREE / 60): "arc·min|arcminute|arcminutes|'|moa",
    Atom("arcsec", "[angle]", _DEGREE / 3600): "arc·sec|arcsecond|arcseconds",
    Atom("gon", "[angle]", PI / 200): "",
    Atom("mgon", "[angle]", PI / 200_000): "",
    Atom("rev", "[angle]", 2 * PI): "revolution|revolutions|turn|turns",
    Atom("lbf", "force_pound"): "pound·force",
    Atom("ozf", "force_ounce"): "ounce·force",
    Atom("kip", "force_pound", Fraction(1000)): "klbf|kips",
    Atom("kgf", "force_gram", Fraction(1000)): "kp|kilogram·force",
    Atom("tf", "force_gram", Fraction(10**6)): "",
    Atom("dyn", "newton", Fraction(1, 10**5)): "dyne",
    Atom("N·cm", "newton * meter", Fraction(1, 100)): "Ncm",
    Atom("N·mm", "newton * meter", Fraction(1, 1000)): "Nmm",
    Atom("lbf·in", "force_pound * inch"): _INCH_POUND,
    Atom("lbf·ft", "force_pound * foot"): _FOOT_POUND,
    Atom("ozf·in", "force_ounce * inch"): "in·ozf|in·oz|oz·in|inoz|ozin|ozfin|inch·ounce|inch·ounces",
    Atom("kgf·cm", "force_gram * meter", Fraction(10)): "kg·cm|cm·kg|kgcm|kgfcm",
    Atom("kgf·m", "force_gram * meter", Fraction(1000)): "kgfm|kpm",
    Atom("psi", "psi"): "lb/in^2|lb/in2",
    Atom("ksi", "psi", Fraction(1000)): "kpsi",
    Atom("atm", "atmosphere"): "",
    Atom("kgf/cm²", "technical_atmosphere"): "kg/cm^2|kg/cm2",
    Atom("mmHg", "pascal", Fraction("133.322387415")): "mm·Hg",
    Atom("cmHg", "pascal", Fraction("1333.22387415")): "cm·Hg",
    Atom("inHg", "pascal", Fraction("133.322387415") * Fraction("25.4")): 'in·Hg|"Hg|"·Hg',
    Atom("mmH2O", "pascal", Fraction("9.80665")): "mm·H2O|mmWC|mm·WC|mmWS|mmWG",
    Atom("cmH2O", "pascal", Fraction("98.0665")): "cm·H2O|cmWC",
    Atom("mH2O", "pascal", Fraction("9806.65")): "m·H2O|mWC|mWS",
    Atom("inH2O", "pascal", Fraction("249.08891")): 'in·H2O|inWC|in·WC|in·w·c|inWG|"H2O|"·H2O|"WC|"·WC',
    Atom("ftH2O", "pascal", Fraction("2989.06692")): "ft·H2O",
    Atom("cm³", "liter", Fraction(1, 1000)): "cc",
    Atom("gal", "gallon"): "gallon|gallons|US·gal",
    Atom("L/min", "liter / minute"): "lpm",
    Atom("gal/min", "gallon / minute"): "gpm",
    Atom("ft³/min", "foot ** 3 / minute"): "cfm",
    Atom("Nm³", "[normal volume]"): "Nm3",
    Atom("slpm", "[standard flow]"): "slm",
    Atom("sccm", "[standard flow]", Fraction(1, 1000)): "",
    Atom("km/h", "kilometer / hour"): "kph|kmh",
    Atom("mph", "mile / hour"): "",
    Atom("ft/min", "foot / minute"): "fpm",
    Atom("knot", "knot"): "knots|kt",
    Atom("gn", "standard_gravity"): "g_n",
    Atom("cP", "pascal * second", Fraction(1, 1000)): "centipoise",
    Atom("cSt", "meter ** 2 / second", Fraction(1, 10**6)): "centistokes",
    Atom("cal", "calorie"): "",
    Atom("kcal", "calorie", Fraction(1000)): "",
    Atom("Btu", "international_british_thermal_unit"): "",
    Atom("hp", "horsepower"): "",
    Atom("cd", "candela"): "candela",
    Atom("lm", "lumen"): "lumen",
    Atom("fc", "lumen / foot ** 2"): "footcandle|foot·candle",
    Atom("dB", "[level]"): "decibel|decibels",
    Atom("dBm", "[power level]"): "dBmW",
    Atom("dBW", "[power level]", offset=Fraction(30)): "",
    Atom("dBV", "[voltage level]"): "",
    Atom("dBmV", "[voltage level]", offset=Fraction(-60)): "",
    Atom("dBµV", "[voltage level]", offset=Fraction(-120)): "dBuV",
    Atom("dB(A)", "[A-weighted level]"): "dBA|dB·(A)",
    Atom("dB(C)", "[C-weighted level]"): "dBC|dB·(C)",
    Atom("dB(Z)", "[unweighted level]"): "dB·(Z)|dBSPL|dB·SPL",
    Atom("dBc", "[carrier level]"): "",
    Atom("dBi", "[isotropic level]"): "",
    Atom("dBu", "[audio level]"): "",
    Atom("dBFS", "[full-scale level]"): "",
}

# Scales that convert to nothing but themselves. Symbol: other spellings
SELF_CONTAINED = {
    "pH": "pH·units|pH·unit",
    "HRA": "",
    "HRB": "HRBW",
    "HRC": "",
    "HRE": "HREW",
    "HRF": "HRFW",
    "HR15N": "",
    "HR30N": "",
    "HR45N": "",
    "HR15T": "HR15TW",
    "HR30T": "HR30TW",
    "HR45T": "HR45TW",
    "HV": "",
    "HK": "",
    "HBW": "HB",
    "HLD": "",
    "IRHD": "",
    "Shore A": "ShA|HA",
    "Shore D": "ShD|HD",
    "NTU": "",
    "FNU": "",
    "°Bx": "brix|°brix|%brix|%·brix",
    "Abs": "absorbance|AU",
    "OD": "",
    "GU": "",
    "nD": "RIU",
    "aw": "",
    "PSU": "",
    "%IACS": "%·IACS",
    "count": "counts",
    "pulse": "pulses",
    "cycle": "cycles",
    "div": "division|divisions",
    "cpm": "",
    "cps": "",
}

# Spellings that could be read two ways but that nobody uses for the other.
CUSTOMARY = {"v": "V", "w": "W", "mv": "mV", "ma": "mA", "KG": "kg", "ph": "pH", "PH": "pH", "Ph": "pH"}

# Qualifier: its spellings, after a unit of the kind.
ELECTRICAL_QUALIFIERS = {
    "DC": "dc",
    "AC": "ac|rms|ac rms|eff|~",
    "pp": "pp|p-p|pk-pk|pkpk",
    "pk": "pk|peak|p",
}
PRESSURE_QUALIFIERS = {"gauge": "g|gauge|gage|rel", "abs": "a|abs|absolute", "diff": "d|diff|differential"}
ELECTRICAL_DEFINITIONS = {"volt", "ampere"}
PRESSURE_DEFINITIONS = {"pascal", "bar", "torr", "psi", "atmosphere", "technical_atmosphere"}
