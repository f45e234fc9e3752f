"""Any text as ASCII that pdflatex sets with no package and with its default fonts."""

import re
import unicodedata


def _pairs(table: str) -> dict[str, str]:
    """Each word of `table` is a character followed by its LaTeX."""
    return {word[0]: word[1:] for word in table.split()}


# Brackets are braced because, after \\, they would be read as its option.
_TEXT = {"\N{NO-BREAK SPACE}": "~"} | _pairs(r"""
    #\#  $\$  %\%  &\&  _\_  {\{  }\}  [{[}  ]{]}  \\textbackslash{}  ~\textasciitilde{}
    ^\textasciicircum{}  "\texttt{\char34}  `\`{}  ‘{`}  ’{'}  “{``}  ”{''}  –{--}  —{---}
    …\dots{}  §\S{}  ©\copyright{}  †\dag{}  ‡\ddag{}  £\pounds{}  €EUR  ¥JPY
    ß{\ss}  æ{\ae}  Æ{\AE}  œ{\oe}  Œ{\OE}  ø{\o}  Ø{\O}  ł{\l}  Ł{\L}  ı{\i}
""")
_MATH = _pairs(r"""
    α\alpha  β\beta  γ\gamma  δ\delta  ε\varepsilon  ζ\zeta  η\eta  θ\theta  ι\iota  κ\kappa
    λ\lambda  μ\mu  ν\nu  ξ\xi  οo  π\pi  ρ\rho  σ\sigma  ς\varsigma  τ\tau  υ\upsilon  φ\phi
    χ\chi  ψ\psi  ω\omega  Γ\Gamma  Δ\Delta  Θ\Theta  Λ\Lambda  Ξ\Xi  Π\Pi  Σ\Sigma  Υ\Upsilon
    Φ\Phi  Ψ\Psi  Ω\Omega  ΑA  ΒB  ΕE  ΖZ  ΗH  ΙI  ΚK  ΜM  ΝN  ΟO  ΡP  ΤT  ΧX
    −-  <<  >>  ||  ⁄/  ′'  ≠\neq  ≤\leq  ≥\geq  ±\pm  ×\times  ÷\div  ·\cdot  ≈\approx  ∈\in
    ∞\infty  √\surd  ✓\surd  °^\circ  •\bullet  →\rightarrow  ←\leftarrow  ↑\uparrow  ↓\downarrow
""")
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327",
        "`'^~=u.\"rHvdc",
        strict=True,
    )
)
_MATH_ACCENTS = {"\u0302": "hat", "\u0303": "tilde", "\u0304": "bar", "\u0301": "acute"}

_PIECES = re.compile(
    r"(?P<stars>\*+)|(?P<low>[₀-₎ₐ-ₜ]+)|(?P<high>[⁰¹²³⁴-ⁿ]+)|(?<=\bn)\^(?P<power>[0-9]*\.?[0-9]+)"
    r"|(?P<ligature>(?<=-)-|(?<=')')|.[\u0300-\u036f]*"
)


def latex_text(text: str) -> str:
    """A character that the default fonts lack is written as its code point: [U+4E2D]."""
    one_line = re.sub(r"[^\S\N{NO-BREAK SPACE}]+", " ", unicodedata.normalize("NFC", text))
    return _PIECES.sub(_piece, one_line)


def _piece(match: re.Match[str]) -> str:
    piece = match[0]
    lowered = unicodedata.normalize("NFKC", piece).replace("−", "-")
    if match["low"] and lowered.isascii():
        return f"$_{{{lowered}}}$"
    if match["high"] or match["stars"]:
        return f"$^{{{lowered}}}$"
    if match["power"]:
        return f"$^{{{match['power']}}}$"
    return f"{{}}{piece}" if match["ligature"] else _letter(piece)


def _letter(letter: str) -> str:
    if letter in _TEXT:
        return _TEXT[letter]
    if letter in _MATH:
        return f"${_MATH[letter]}$"
    if letter.isascii() and letter.isprintable():
        return letter
    base, *marks = list(unicodedata.normalize("NFKD", letter))
    if base in _MATH and len(marks) == 1 and marks[0] in _MATH_ACCENTS:
        return f"$\\{_MATH_ACCENTS[marks[0]]}{{{_MATH[base]}}}$"
    if marks and base.isascii() and base.isalpha() and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    # A ligature, a fraction or a wide form is spelled out; an accent that TeX lacks is dropped.
    spelled = [base, *(mark for mark in marks if not unicodedata.combining(mark))]
    if "".join(spelled) != letter and (base.isascii() or base in _MATH):
        return "".join(map(_letter, spelled))
    return "".join(f"{{[}}U+{ord(part):04X}{{]}}" for part in letter)
