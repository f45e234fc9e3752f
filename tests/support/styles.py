"""Invented files in the styles of real publishers and programs."""

# A sample's line is easier to read whole.
# ruff: noqa: E501

import pandas as pd

from tests.support.files import DAYS, MONTHS, OTHERS, QUARTERS, VALUES, YEARS, lines

MATRIX = pd.DataFrame(VALUES[:36].reshape(3, 12), [2001, 2002, 2003], MONTHS[10:22].strftime("%b"))
FRAME = pd.DataFrame({"Level": VALUES, "Other": OTHERS}, index=MONTHS)


def across(template, dates, values=VALUES):
    return lines(template, dates, values).replace("\n", "")


def backwards(text):
    return "".join(reversed(text.splitlines(keepends=True)))


# The default series of each is VALUES: its name, its dates, and the file.
STYLES = {
    "central bank portal": ("US dollar/Euro (EXR.D.USD)", DAYS,
        '"DATE","TIME PERIOD","US dollar/Euro (EXR.D.USD)"\n'
        + lines('"{d:%Y-%m-%d}","{d:%d %b %Y}","{v}"', DAYS)),
    "central bank, old": ("ICP.M.U2", MONTHS,
        'Data Source: x\n,ICP.M.U2\n,"HICP, overall"\nCollection:,Average\nPeriod\\Unit:,[2015 = 100]\n'
        + backwards(lines("{d:%Y%b},{v}"))),
    "SDMX": ("Australia", QUARTERS,
        "FLOW,REF_AREA,Reference area,TIME_PERIOD,OBS_VALUE,OBS_STATUS,UNIT_MULT,DECIMALS\n"
        + lines("DF(1.0),AUS,Australia,{d.year}-Q{q},{v},A,6,2\nDF(1.0),NZL,New Zealand,{d.year}-Q{q},{w},E,6,2", QUARTERS)),
    "two keys": ("AUS / TOT", YEARS,
        "LOCATION,SUBJECT,TIME,Value,Flag Codes\n" + lines("AUS,TOT,{d.year},{v},", YEARS)
        + lines("AUS,FOOD,{d.year},{w},", YEARS) + lines("NZL,TOT,{d.year},{w},B", YEARS)),
    "labour office, flat": ("value", MONTHS,
        "series_id   \tyear\tperiod\t   value\tfootnote_codes\n"
        + lines("CUUR0000SA0  \t{d.year}\tM{d:%m}\t   {v}\t") + "CUUR0000SA0\t2000\tM13\t1.5\t\n"),
    "labour office, labelled": ("Value", MONTHS,
        "Series ID,Year,Period,Label,Value\n" + lines("LNS14,{d.year},M{d:%m},{d:%Y %b},{v}")),
    "bank database": ("Bank Rate [a] IUDBEDR", DAYS,
        '"Date","Bank Rate   [a]   IUDBEDR"\n' + backwards(lines('"{d:%d %b %y}","{v}"', DAYS))),
    "exchange": ("Close/Last", DAYS,
        "Date,Close/Last,Volume,Open\n" + backwards(lines("{d:%m/%d/%Y},${v},9{i}1,${w}", DAYS))),
    "Polish broker": ("Zamkniecie", DAYS,
        "Data,Otwarcie,Zamkniecie,Wolumen\n" + lines("{d:%Y-%m-%d},{w},{v},7{i}0", DAYS)),
    "trading terminal": ("<CLOSE>", DAYS,
        "<TICKER>,<PER>,<DATE>,<TIME>,<OPEN>,<CLOSE>\n" + lines("A.US,D,{d:%Y%m%d},000000,{w},{v}", DAYS)),
    "European spreadsheet": ("Schlusskurs", DAYS,
        "sep=;\nKurse, täglich;;\n;;\nDatum;Erster;Schlusskurs\n;EUR;EUR\n"
        + lines("{d:%d.%m.%Y};1.000,{i};{c} €", DAYS) + ";;\nSumme;1;2\nQuelle: Börse;;\n"),
    "statistics bureau": ("Index ; Sydney", MONTHS,
        ",Index ; Sydney,Index ; Perth\nUnit,Index,Index\nSeries Start,Mar-1998,Mar-1998\n"
        "No. Obs,40,40\nSeries ID,A23,A24\n" + lines("{d:%b-%Y},{v},{w}")),
    "vintages": ("value", MONTHS,
        "realtime_start,realtime_end,date,value\n" + lines("2021-01-{d:%m},9999-12-31,{d:%Y-%m-%d},{v}")),
    "release dates": ("Level", YEARS,
        "Release date,Year,Level\n" + lines("{d:%Y}-11-20,{d.year},{v}", YEARS)),
    "start and end": ("Level", MONTHS, "From,To,Level\n" + lines("{d:%Y-%m-%d},{d:%Y-%m}-28,{v}")),
    "observatory": ("average", MONTHS,
        "# Monthly means, 1998 to 2001\n#\n# year month decimal average\n"
        + lines("  {d.year}   {d.month:2}   2000.5  {v:7.2f}")),
    "pandas": ("Level", MONTHS, FRAME.to_csv()),
    "pandas, index kept": ("Level", MONTHS, FRAME.reset_index(names="when").to_csv()),
    "pandas, unnamed": ("0", MONTHS, pd.Series(VALUES, MONTHS).to_csv()),
    "pandas, undated": ("0", None, pd.Series(VALUES).to_csv()),
    "pandas, no index": ("0", None, pd.Series(VALUES).to_csv(index=False)),
    "pandas, printed": ("Level", MONTHS, FRAME.rename_axis("Date").to_string()),
    "pandas, transposed": ("Level", MONTHS, FRAME.T.to_csv()),
    "several tickers": ("Close / AAA", DAYS,
        "Price,Open,Open,Close,Close\nTicker,AAA,BBB,AAA,BBB\nDate,,,,\n"
        + lines("{d:%Y-%m-%d},{w},{w},{v},{w}", DAYS)),
    "group headings": ("Level / France", MONTHS,
        ",France,,Spain,\nMonth,Level,Rate,Level,Rate\n" + lines("{d:%Y-%m},{v},{w},{w},{w}")),
    "R table": ("Level", None, '"Level" "Other"\n' + lines('"{i}" {v} {w}')),
    "R table, commas": ("Level", MONTHS, '"Level","Other"\n' + lines('"{d:%Y-%m-%d}",{v},{w}')),
    "R zoo": ("Level", MONTHS, '"Index" "Level"\n' + lines("{d:%b %Y} {v}")),
    "Stata panel": ("10001", MONTHS,
        "permno,mdate,ret\n" + lines("10001,{d.year}m{d.month},{v}") + lines("10002,{d.year}m{d.month},{w}")),
    "codes like money": ("EUR1", MONTHS,
        "Date;D0;Value\n" + lines("{d:%Y-%m};EUR1;{v}\n{d:%Y-%m};USD1;{w}")),
    "maturities": ("0.25", DAYS,
        "Date,Maturity,Yield\n" + lines("{d:%F},0.25,{v}\n{d:%F},0.5,{w}", DAYS)),
    "no header, decimal years": ("Column 4", MONTHS, lines("{d.year};{d:%m};{d.year}.{d:%j}; {v};1")),
    "fragments of headings": ("P", MONTHS,
        "Stock market data\n,S&P,Date\nDate,P,Fraction\n" + lines("{d:%Y.%m},{v},{d.year}.{d:%j}") + ",An estimate,\n"),
    "merged labels": ("A", YEARS,
        "Firm,Year,Sales\nA" + lines(",{d.year},{v}", YEARS) + "B" + lines(",{d.year},{w}", YEARS)),
    "Markdown": ("Level", MONTHS, "| Date | Level |\n|---|---:|\n" + lines("| {d:%Y-%m} | {v} |")),
    "aligned words": ("Adj Close", DAYS,
        "Date            Open    Adj Close\n" + lines("{d:%b %d, %Y}  {w:6.2f}  {v:11.2f}", DAYS)),
    "single spaces": ("Price index", MONTHS, "Date Price index\n" + lines("{d:%Y-%m} {c}")),
    "opened in one column": ("Level", MONTHS, '"Date,Level"\n' + lines('"{d:%Y-%m-%d},{v}"')),
    "repeated page headers": ("Level", MONTHS,
        "Date,Level\n" + lines("{d:%Y-%m},{v}", MONTHS[:20]) + "\nDate,Level\n"
        + lines("{d:%Y-%m},{v}", MONTHS[20:], VALUES[20:])),
    "export dates": ("Level", DAYS,
        "2024-05-01\n\nDate,Level\n" + lines("{d:%Y-%m-%d},{v}", DAYS) + "\n2024-05-01\n"),
    "unclosed quote": ("Level", MONTHS, '"Prices\nDate,Level\n' + lines("{d:%Y-%m},{v}")),
    "dates last": ("Level", MONTHS, "Level,Date\n" + lines("{v},{d:%Y-%m}")),
    "years across": ("Aland", YEARS,
        "Country,Code" + across(",{d.year} [YR{d.year}]", YEARS) + "\nAland,ALA" + across(",{v}", YEARS)
        + "\nBorduria,BOR" + across(",{w}", YEARS) + "\n\nLast updated: 2024\n"),
    "months across, flagged": ("M,I15,AT", MONTHS,
        "freq,unit,geo\\TIME_PERIOD" + across("\t{d:%Y-%m} ", MONTHS) + "\nM,I15,AT"
        + across("\t{v} p", MONTHS) + "\nM,I15,BE" + across("\t: ", MONTHS)),
    "quarters across two rows": ("GDP", QUARTERS,
        "Table 1\nLine," + across(",{d.year}", QUARTERS) + "\nLine," + across(",Q{q}", QUARTERS)
        + "\n1,GDP" + across(",{v}", QUARTERS) + "\n2,Exports" + across(",{w}", QUARTERS)),
    "bare numbers": ("Column 1", None, lines("{v}")),
    "one line": ("Column 1", None, across("{v}, ", MONTHS)),
    "one line, spaces": ("Column 1", None, across("{v} ", MONTHS)),
    "counted": ("y", None, "Simulated series\nt,y\n" + lines("{i},{v}") + "Total,4000\n"),
    "counted down": ("y", None, "t,y\n" + backwards(lines("{i},{v}"))),
    "undated rows": ("a", None, "a" + across(",{v}", MONTHS) + "\nb" + across(",{w}", MONTHS)),
}  # fmt: skip
