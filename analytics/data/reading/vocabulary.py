"""Words for months, periods and columns in the main European and East Asian languages."""

import re
import unicodedata
from functools import lru_cache

# What a date stands for. DAY includes times of day.
YEAR, HALF, QUARTER, MONTH, WEEK, DAY = range(1, 7)
PERIOD_NAMES = {
    YEAR: "annual",
    HALF: "half-yearly",
    QUARTER: "quarterly",
    MONTH: "monthly",
    WEEK: "weekly",
    DAY: "by date",
}
MONTHS_IN = {YEAR: 12, HALF: 6, QUARTER: 3, MONTH: 1}


def plain(text: str) -> str:
    """Lower case, without accents."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFD", text.casefold())
    return unicodedata.normalize("NFC", re.sub("[\u0300-\u036f]", "", letters))


_MONTH_NAMES = (
    "january february march april may june july august september october november december",
    "januar februar märz april mai juni juli august september oktober november dezember",
    "jänner feber maerz april mai juni juli august september oktober november dezember",
    "janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
    "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
    "janeiro fevereiro março abril maio junho julho agosto setembro outubro novembro dezembro",
    "januari februari maart april mei juni juli augustus september oktober november december",
    "januari februari marts april maj juni juli augusti september oktober november desember",
    "styczeń luty marzec kwiecień maj czerwiec lipiec sierpień wrzesień październik listopad "
    "grudzień",
    "stycznia lutego marca kwietnia maja czerwca lipca sierpnia września października listopada "
    "grudnia",
    "ocak şubat mart nisan mayıs haziran temmuz ağustos eylül ekim kasım aralık",
    "январь февраль март апрель май июнь июль август сентябрь октябрь ноябрь декабрь",
    "一月 二月 三月 四月 五月 六月 七月 八月 九月 十月 十一月 十二月",
    "января февраля марта апреля мая июня июля августа сентября октября ноября декабря",
)


def _month_words() -> dict[str, int]:
    """Every name, and every start of one that has three letters or more and fits one month."""
    fits: dict[str, set[int]] = {"mrz": {3}, "mrt": {3}, "setiembre": {9}}
    for names in _MONTH_NAMES:
        for month, name in enumerate(plain(names).split(), 1):
            for end in range(min(3, len(name)), len(name) + 1):
                fits.setdefault(name[:end], set()).add(month)
    return {word: months.pop() for word, months in fits.items() if len(months) == 1}


def _words(text: str) -> frozenset[str]:
    return frozenset(plain(text).split())


MONTH_WORDS = _month_words()
_INITIALS = "djfmamjjasondj"
_SHORT_MONTHS = ["dec", *(name[:3] for name in _MONTH_NAMES[0].split())]
# Rolling seasons are dated by their middle month, and pairs of months by their second.
SEASONS = {_INITIALS[month - 1 : month + 2]: month for month in range(1, 13)}
MONTH_PAIRS = {
    "".join(names[month - 1 : month + 1]): month
    for names in (_INITIALS, _SHORT_MONTHS)
    for month in range(1, 13)
}
SEASON_NOTE = "Seasons are dated by their middle month: DJF is January."
COMMENT_MARKS = ("#", "%", "!", "//")
ROMAN = {"i": 1, "ii": 2, "iii": 3, "iv": 4}
PERIOD_WORDS = {
    **dict.fromkeys(_words("h s half semester semestre halbjahr hj"), HALF),
    **dict.fromkeys(
        _words("q t k qtr quarter quartal vj vierteljahr trim trimestre kv kvartal kwartaal кв"),
        QUARTER,
    ),
    **dict.fromkeys(_words("m mm month 月 월"), MONTH),
    **dict.fromkeys(_words("w wk week kw woche"), WEEK),
}
FILLER_WORDS = _words(
    "st nd rd th er e eme o º de del of the d y yr year x f fy cy jj г года 年 日 년 일 "
    "mon tue tues wed thu thur thurs fri sat sun monday tuesday wednesday thursday friday saturday "
    "sunday mo di mi do fr sa so montag dienstag mittwoch donnerstag freitag samstag sonntag "
    "lundi mardi mercredi jeudi vendredi samedi dimanche lunes martes miércoles jueves viernes "
    "sábado domingo lunedì martedì mercoledì giovedì venerdì sabato domenica"
)

_ROLES = {
    "year": _words(
        "year years yr yyyy jahr année an año anno ano jaar år rok vuosi год fyear "
        "年 年份 年度 西暦 년 년도 연도"
    ),
    "month": _words(
        "month mon mo mn mm mth monat mois mes mese maand måned månad miesiąc месяц 月 月份 월"
    ),
    "quarter": _words("quarter qtr q quartal trimestre kwartaal kvartal квартал"),
    "week": _words("week wk woche kw semaine semana settimana"),
    "day": _words("day dy dd tag jour día giorno dag dzień день 日 일"),
    "hour": _words("hour hr hh stunde heure hora"),
    "minute": _words("minute"),
}
_DATE_WORDS = _words(
    "date dates datum fecha data datetime timestamp time period periode periodo zeit zeitraum "
    "dato tid epoch unix yyyymm yyyymmdd yearmonth дата "
    "日期 时间 時間 年月 年月日 日付 날짜 일자 시점"
)
_DECOYS = re.compile("updat|releas|realtime|vintage|creat|publi|expir|maturity|revis|modif")
_COUNTERS = _words("index id no nr n num obs observation row rownames t x1 unnamed line rank")
_KEYS = _words("ticker symbol country geo series variable indicator region currency")
_SENTENCE_WORDS = _words(
    "the a an is are was were be been by for from to and or with this that these it they as of on "
    "in at may see please der die das und ist sind von le la les et est de el los y"
)
_WANTED = (
    (0, r"adj(usted)? (close|closing).*|adjclose|close adj(usted)?"),
    (1, r"(.* )?(close|closing|schluss(kurs)?|cloture|cierre|chiusura|zamkniecie)( last| price)?"),
    (2, r"(obs |px )?(value|price|last)|wert|valeur|valor|zuletzt|dernier|ultimo|settle"),
    (5, r"(.* )?(open|high|low)( price)?|eroffnung|erster|hoch|tief|ouverture|apertura|otwarcie"),
    (6, r"(.* )?(vol|volume|volumen|wolumen|dividends|splits|openint|decimals|mult|id|code)"),
)
_WANTED_PATTERNS = [(rank, re.compile(pattern)) for rank, pattern in _WANTED]
_WORD, _HUMP = re.compile(r"[^\W_]+"), re.compile(r"(?<=[a-z])(?=[A-Z])")
ORDINARY, UNWANTED = 3, 7


def words_of(label: str) -> list[str]:
    return _WORD.findall(plain(_HUMP.sub(" ", label[:100])))


def time_role(label: str) -> str | None:
    """The part of a date that a heading announces, "date" for a whole one, or None."""
    return _time_role(label[:100])


@lru_cache(maxsize=4096)
def _time_role(label: str) -> str | None:
    words = [word for word in words_of(label) if word not in ("fiscal", "calendar", "ad", "ce")]
    if len(words) == 1:
        for role, names in _ROLES.items():
            if words[0] in names:
                return role
    # "Data" is a date in Italian, but "Data source" is not one in English.
    named = [word for word in words if word in _DATE_WORDS and (word != "data" or len(words) == 1)]
    if len(words) <= 3 and (named or "".join(words).endswith("date")):
        return "date"
    return None


def is_decoy(label: str) -> bool:
    """Whether a heading names a date other than that of the observation."""
    return bool(_DECOYS.search(plain(label)))


def names_season(label: str) -> bool:
    return not SEASONS.keys().isdisjoint(re.findall("[a-z]+", plain(label)))


def is_unit(label: str) -> bool:
    return label[:1] in ("(", "[", "%") or label.startswith("in ")


def is_sentence(text: str) -> bool:
    words = words_of(text)
    return len(words) > 3 and len(_SENTENCE_WORDS.intersection(words)) >= 1 + (len(words) < 6)


def names_counter(label: str) -> bool:
    words = words_of(label)
    return not words or words[0] == "unnamed" or set(words) <= _COUNTERS or bool(time_role(label))


def names_key(label: str) -> bool:
    return not _KEYS.isdisjoint(words_of(label))


def rank_of(parts: tuple[str, ...]) -> int:
    """The preference of the most telling part of a label."""
    return min(map(preference, parts), key=lambda rank: (rank == ORDINARY, rank), default=ORDINARY)


def preference(label: str) -> int:
    """How likely a column is to be the one wanted; 0 is the most likely."""
    text = " ".join(words_of(label))
    if time_role(label) and text != "data":
        return UNWANTED
    if text.startswith("prev"):
        return ORDINARY + 1
    return next((rank for rank, pattern in _WANTED_PATTERNS if pattern.fullmatch(text)), ORDINARY)
