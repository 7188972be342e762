"""What a column's name suggests about its contents."""

import re

YEAR = r"(?:1[5-9]|2[01])\d\d"
"""The pattern of a year in full."""

_PART_NAMES = {
    "year": "year|yr|yy|yyyy|jahr|ann[eé]e|a[nñ]o|anno|jaar|rok|år",
    "quarter": "quarter|qtr|quartal|trimestre|kwartaal",
    "month": "month|mon|mn|mo|mm|mth|monat|mois|mes|mese|maand",
    "week": "week|wk|woche|semaine|semana",
    "day": "day|dy|dd|tag|jour|d[ií]a|giorno|dag",
    "hour": "hour|hr|hh",
    "minute": "minute|min",
}
_DATE_NAME = re.compile(
    r"(.*[ _.])?(dates?|datum|fecha|datetime|timestamp|time[ _]period)([ _]?\(.*\))?"
    r"|sasdate|caldt|yyyymm(dd)?|yearmonth|yearmon|time_period ?:.*"
    r"|unix([ _]?time(stamp)?)?|(open|close)[ _]?time"
)
_TIME_NAME = re.compile(
    "|".join(["time|zeit|temps|p[eé]riod(e|en|o)?|data|epoch|t", *_PART_NAMES.values()])
)
_COUNTER_NAME = re.compile(
    r"column \d+|unnamed: \d+|\.\.\.1|#|id|idx|index|no\.?|nr\.?|n|i|x|obs\.?"
    r"|observation|row([ _]?(names?|number|id))?"
)
_FLAG_NAME = re.compile(
    r"(?<![a-z])(flags?|(foot)?notes?|remarks?|comments?|conf|pre.break|decimals)(?![a-z])"
    r"|^(obs(ervation)?.)?status|^obs.com|^last.update|^terminated"
)
_UNIT_NAME = re.compile(
    r"^(units?|uom)(\W*$|:|.?(code|id|of|measure|name|label|index|type))"
    r"|^(scal[ae]r?|power.?code|base.per)|unit.mult"
)
_KEY_NAME = re.compile(
    r"(.*[ _.])?(id|code|key|no|fips|permno|gvkey|coordinate|country|state|region"
    r"|firm|company|series|maturity|tenor|age)"
)


def is_flag_name(name: str) -> bool:
    """Whether a column with this name remarks on single values."""
    return bool(_FLAG_NAME.search(name.lower()))


def is_unit_name(name: str) -> bool:
    """Whether a column with this name holds units or multipliers."""
    return bool(_UNIT_NAME.search(name.lower()))


def is_attribute_name(name: str) -> bool:
    """Whether a column with this name holds flags or units, which name no series."""
    return is_flag_name(name) or is_unit_name(name)


def is_key_name(name: str) -> bool:
    """Whether numbers in a column with this name may well stand for series."""
    return bool(_KEY_NAME.fullmatch(name.lower()))


def is_date_name(name: str) -> bool:
    """Whether a column with this name can hold nothing but dates."""
    return bool(_DATE_NAME.fullmatch(name.lower().strip("<>")))


def is_time_name(name: str) -> bool:
    """Whether a column with this name may well hold dates, or parts of them."""
    return is_date_name(name) or bool(_TIME_NAME.fullmatch(name.lower().strip("<>")))


def is_counter_name(name: str) -> bool:
    """Whether a column with this name may well hold row numbers."""
    return bool(_COUNTER_NAME.fullmatch(name.lower()))


def named_part(name: str) -> str | None:
    """The part of a date, such as "month", that a column's name announces."""
    parts = (p for p, names in _PART_NAMES.items() if re.fullmatch(names, name.lower()))
    return next(parts, None)
