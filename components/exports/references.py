"""The works that `Page.cites` names, as a reference list and as BibTeX."""

import re
from dataclasses import dataclass

from markupsafe import Markup

from analytics.core.words import listing
from components.exports.latex_text import latex_text
from components.ui.html import join, tag

_OUTLET_FIELDS = {
    "article": "journal",
    "phdthesis": "school",
    "techreport": "institution",
    "unpublished": "note",
}


@dataclass(frozen=True)
class Reference:
    """`authors` has semicolons between people. Braces in `title` keep capitals in BibTeX."""

    authors: str
    year: int
    title: str
    outlet: str
    volume: str = ""
    pages: str = ""
    kind: str = "article"

    def html(self) -> Markup:
        title = re.sub("[{}]", "", self.title)
        lead = f"{listing(self.authors.split('; '))} ({self.year}). {title}. "
        if self.kind == "article":
            return join(lead, tag("em", self.outlet), f" {self.volume}, {self.pages}.")
        return join(lead, "PhD thesis, " if self.kind == "phdthesis" else "", f"{self.outlet}.")

    def bibtex(self, key: str) -> str:
        fields = {
            "author": latex_text(self.authors.replace("; ", " and ")),
            "title": self.title,
            _OUTLET_FIELDS[self.kind]: latex_text(self.outlet),
            "year": self.year,
            "volume": self.volume,
            "pages": self.pages.replace("–", "--"),
        }
        lines = [f"  {name} = {{{value}}}," for name, value in fields.items() if value]
        return "\n".join([f"@{self.kind}{{{key},", *lines, "}"])


_ANNALS = "Annals of Statistics"
_JOE = "Journal of Econometrics"
_JTSA = "Journal of Time Series Analysis"
_JASA = "Journal of the American Statistical Association"
_THEORY = "Econometric Theory"

REFERENCES = {
    "abadir2022": Reference(
        *("Abadir, K. M.; Distaso, W.; Giraitis, L.", 2022),
        "Partially one-sided semiparametric inference for trending persistent and antipersistent "
        "processes",
        "Manuscript of 3 January 2022",
        kind="unpublished",
    ),
    "andrews1991": Reference(
        *("Andrews, D. W. K.", 1991),
        "Heteroskedasticity and autocorrelation consistent covariance matrix estimation",
        *("Econometrica", "59", "817–858"),
    ),
    "busetti2001": Reference(
        *("Busetti, F.; Harvey, A.", 2001),
        "Testing for the presence of a random walk in series with structural breaks",
        *(_JTSA, "22", "127–150"),
    ),
    "chang2017": Reference(
        *("Chang, S. Y.; Perron, P.", 2017),
        "Fractional unit root tests allowing for a structural change in trend under both the null"
        " and alternative hypotheses",
        *("Econometrics", "5", "1–26"),
    ),
    "dickey1979": Reference(
        *("Dickey, D. A.; Fuller, W. A.", 1979),
        "Distribution of the estimators for autoregressive time series with a unit root",
        *(_JASA, "74", "427–431"),
    ),
    "geweke1983": Reference(
        *("Geweke, J.; Porter-Hudak, S.", 1983),
        "The estimation and application of long memory time series models",
        *(_JTSA, "4", "221–238"),
    ),
    "hassler2014": Reference(
        *("Hassler, U.; Meller, B.", 2014),
        "Detecting multiple breaks in long memory: the case of {U.S.} inflation",
        *("Empirical Economics", "46", "653–680"),
    ),
    "hou2014": Reference(
        *("Hou, J.", 2014),
        "Robust parameter estimation and pivotal inference under heterogeneous and nonstationary "
        "processes",
        "Boston University",
        kind="phdthesis",
    ),
    "hurvich2005": Reference(
        *("Hurvich, C. M.; Moulines, E.; Soulier, P.", 2005),
        "Estimating long memory in volatility",
        *("Econometrica", "73", "1283–1328"),
    ),
    "iacone2013": Reference(
        *("Iacone, F.; Leybourne, S. J.; Taylor, A. M. R.", 2013),
        "Testing for a break in trend when the order of integration is unknown",
        *(_JOE, "176", "30–45"),
    ),
    "iacone2019": Reference(
        *("Iacone, F.; Leybourne, S. J.; Taylor, A. M. R.", 2019),
        "Testing the order of fractional integration of a time series in the possible presence of"
        " a trend break at an unknown point",
        *(_THEORY, "35", "1201–1233"),
    ),
    "iacone2021": Reference(
        *("Iacone, F.; Nielsen, M. Ø.; Taylor, A. M. R.", 2021),
        "Semiparametric tests for the order of integration in the possible presence of level "
        "breaks",
        "Essex Finance Centre, University of Essex, Working Paper 66",
        kind="techreport",
    ),
    "kwiatkowski1992": Reference(
        *("Kwiatkowski, D.; Phillips, P. C. B.; Schmidt, P.; Shin, Y.", 1992),
        "Testing the null hypothesis of stationarity against the alternative of a unit root",
        *(_JOE, "54", "159–178"),
    ),
    "lobato1998": Reference(
        *("Lobato, I. N.; Robinson, P. M.", 1998),
        "A nonparametric test for {I(0)}",
        *("Review of Economic Studies", "65", "475–495"),
    ),
    "martins2014": Reference(
        *("Martins, L. F.; Rodrigues, P. M. M.", 2014),
        "Testing for persistence change in fractionally integrated models: an application to world"
        " inflation rates",
        *("Computational Statistics & Data Analysis", "76", "502–522"),
    ),
    "mccloskey2013": Reference(
        *("McCloskey, A.; Perron, P.", 2013),
        "Memory parameter estimation in the presence of level shifts and deterministic trends",
        *(_THEORY, "29", "1196–1237"),
    ),
    "qu2011": Reference(
        *("Qu, Z.", 2011),
        "A test against spurious long memory",
        *("Journal of Business & Economic Statistics", "29", "423–438"),
    ),
    "rigaill2015": Reference(
        *("Rigaill, G.", 2015),
        "A pruned dynamic programming algorithm to recover the best segmentations with 1 to "
        "{Kmax} change-points",
        *("Journal de la Société Française de Statistique", "156", "180–205"),
    ),
    "robinson1995": Reference(
        *("Robinson, P. M.", 1995),
        "Gaussian semiparametric estimation of long range dependence",
        *(_ANNALS, "23", "1630–1661"),
    ),
    "shimotsu2005": Reference(
        *("Shimotsu, K.; Phillips, P. C. B.", 2005),
        "Exact local {Whittle} estimation of fractional integration",
        *(_ANNALS, "33", "1890–1933"),
    ),
    "shimotsu2010": Reference(
        *("Shimotsu, K.", 2010),
        "Exact local {Whittle} estimation of fractional integration with unknown mean and time "
        "trend",
        *(_THEORY, "26", "501–540"),
    ),
    "sibbertsen2009": Reference(
        *("Sibbertsen, P.; Kruse, R.", 2009),
        "Testing for a break in persistence under long-range dependencies",
        *(_JTSA, "30", "263–285"),
    ),
}
