"""The sources of the formulas, methods and data, as BibTeX. A field that no source at hand gives is left out."""

from collections.abc import Iterable

from zoo.utils.text import latex_text


def _article(author: str, year: int, title: str = "", journal: str = "", **more: str) -> dict[str, str]:
    kind = "article" if journal else "misc"
    return {"type": kind, "author": author, "title": title, "journal": journal, "year": str(year), **more}


def _code(title: str, year: int | None, author: str = "") -> dict[str, str]:
    # Braces keep BibTeX from reading an organisation as a first name and a surname.
    organisation = f"{{{author}}}" if author else ""
    # Without an author, BibTeX sorts by the key.
    return {
        "type": "misc",
        "author": organisation,
        "title": title,
        "year": str(year or ""),
        "key": "" if author else title,
    }


_ACI = "ACI Structural Journal"
_FRACHINGE = "As transcribed in Á. De La Rosa's FracHinge"

REFERENCES: dict[str, dict[str, str]] = {
    "gandomi2013": _article(
        "Gandomi, A. H. and Alavi, A. H. and Mohammadzadeh Shadmehri, D. and Sahab, M. G.",
        2013,
        "An empirical model for shear capacity of RC deep beams using genetic-simulated annealing",
    ),
    "singh": {
        "type": "misc",
        "author": "Singh, Himanshu Kumar",
        "title": "Prediction of shear strength of deep beam using genetic programming",
        "note": "Bachelor of Technology thesis, National Institute of Technology, Rourkela",
    },
    "chetchotisak2015": _article(
        "Chetchotisak, Panatchai and Teerawong, Jaruek and Yindeesuk, Sukit",
        2015,
        "Multiple linear regression models for shear strength prediction and design of simply-supported deep beams "
        "subjected to symmetrical point loads",
        "KKU Engineering Journal",
    ),
    "ahmadi2020": _article(
        "Ahmadi, Masoud and Kheyroddin, Ali and Dalvand, Ahmad and Kioumarsi, Mahdi",
        2020,
        "New empirical approach for determining nominal shear capacity of steel fiber reinforced concrete beams",
        doi="10.1016/j.conbuildmat.2019.117293",
    ),
    "beheshti2019": _article(
        "{Beheshti Aval} and Ketabdari",
        2019,
        "Estimating the shear strength of short rectangular columns by genetic programming",
        note="In Persian",
    ),
    "russo2005": _article(
        "Russo, G. and Venir, R. and Pauletta, M.",
        2005,
        "Reinforced concrete deep beams: shear strength model and design formula",
        _ACI,
        volume="102",
        number="3",
        pages="429--437",
    ),
    "arabzadeh2009": _article(
        "Arabzadeh, A. and Rahaie, A. R. and Aghayari, R.",
        2009,
        "A simple strut-and-tie model for prediction of ultimate shear strength of RC deep beams",
        "International Journal of Civil Engineering",
        volume="7",
        number="3",
        pages="141--153",
    ),
    "hwang2002": _article(
        "Hwang, S. J. and Lee, H. J.",
        2002,
        "Strength prediction for discontinuity regions by softened strut-and-tie model",
        "Journal of Structural Engineering",
        volume="128",
        number="12",
        pages="1519--1526",
    ),
    "narayanan1987": _article(
        "Narayanan, R. and Darwish, I. Y. S.",
        1987,
        "Use of steel fibers as shear reinforcement",
        _ACI,
        volume="84",
        pages="216--227",
    ),
    "kwak2002": _article(
        "Kwak, Y.-K. and Eberhard, M. O. and Kim, W.-S. and Kim, J.",
        2002,
        "Shear strength of steel fiber-reinforced concrete beams without stirrups",
        _ACI,
        volume="99",
        pages="530--538",
    ),
    "khuntia1999": _article(
        "Khuntia, M. and Stojadinovic, B. and Goel, S. C.",
        1999,
        "Shear strength of normal and high-strength fiber reinforced concrete beams without stirrups",
        _ACI,
        volume="96",
        pages="282--289",
    ),
    "ashour1992": _article(
        "Ashour, S. A. and Hasanain, G. S. and Wafa, F. F.",
        1992,
        "Shear behavior of high-strength fiber reinforced concrete beams",
        _ACI,
        volume="89",
        pages="176--184",
    ),
    "yakoub2011": _article(
        "Yakoub, H. E.",
        2011,
        "Shear stress prediction: steel fiber-reinforced concrete beams without stirrups",
        _ACI,
        volume="108",
        pages="304",
    ),
    "imam1997": _article(
        "Imam, M. and Vandewalle, L. and Mortelmans, F. and Van Gemert, D.",
        1997,
        "Shear domain of fibre-reinforced high-strength concrete beams",
        "Engineering Structures",
        volume="19",
        pages="738--747",
    ),
    "sezen2004": _article(
        "Sezen, H. and Moehle, J. P.",
        2004,
        "Shear strength model for lightly reinforced concrete columns",
        "Journal of Structural Engineering",
        volume="130",
        number="11",
        pages="1692--1703",
    ),
    "arslan2014": _article("Arslan", 2014, "", "KSCE Journal of Civil Engineering", volume="18", number="2"),
    "greenough2008": _article("Greenough and Nehdi", 2008, "", "ACI Materials Journal", volume="105", number="5"),
    "zsutty1971": _article("Zsutty", 1971),
    "priestley1994": _article(
        "Priestley, M. J. N. and Verma, R. and Xiao, Y.",
        1994,
        "Seismic shear strength of reinforced concrete columns",
        "Journal of Structural Engineering",
        volume="120",
        number="8",
        pages="2310--2329",
    ),
    "kowalsky2000": _article(
        "Kowalsky, M. J. and Priestley, M. J. N.",
        2000,
        "Improved analytical model for shear strength of circular reinforced concrete columns in seismic regions",
    ),
    "arakawa": {"type": "misc", "author": "Arakawa", "note": "As implemented in the repository hrntsm/Squid-n"},
    "jsce": {"type": "misc", "author": "{JSCE}", "note": "As implemented in the repository structuralengine/WebDan"},
    "aci318_05": _code("ACI 318-05", 2005),
    "aci318_08": _code("ACI 318-08", 2008),
    "aci318_11": _code("ACI 318-11", 2011),
    "aci318_19": _code("ACI 318-19", 2019),
    "aci544": _code("Design considerations for steel fiber reinforced concrete", 2009, "ACI Committee 544"),
    "aashto2008": _code("AASHTO LRFD", 2008),
    "asce41_17": _code("ASCE 41-17", 2017),
    "csa1994": _code("CSA A23.3-94", 1994),
    "ec2_2004": _code("EN 1992-1-1:2004 (Eurocode 2)", 2004),
    "ec2_2023": _code("EN 1992-1-1:2023 (Eurocode 2)", 2023),
    "ec8_2005": _code("EN 1998-3:2005 (Eurocode 8)", 2005),
    "gb50010": _code("GB 50010-2010", 2010),
    "mc2010": _code("Model Code 2010", 2010, "fib"),
    "park2007": _article(
        "Park, J. W. and Kuchma, D.",
        2007,
        "Strut-and-tie model analysis for strength prediction of deep beams",
        _ACI,
        volume="104",
        number="6",
        pages="657--666",
    ),
    "megahed2024": _article(
        "Megahed, K.",
        2024,
        "Prediction and reliability analysis of shear strength of RC deep beams",
        "Scientific Reports",
        volume="14",
        pages="14590",
        doi="10.1038/s41598-024-64386-w",
    ),
    "sarkhosh2014": _article(
        "Sarkhosh, R.",
        2014,
        "Shear resistance of reinforced concrete beams without shear reinforcement under sustained loading",
        note=f"Thesis, TU Delft. {_FRACHINGE}",
    ),
    "cuenca2018": _article(
        "Cuenca and Conforti and Minelli and Plizzari and Navarro-Gregori and Serna",
        2018,
        "",
        "Materials and Structures",
        volume="51",
        pages="11",
        note=_FRACHINGE,
    ),
    "khorshidi2025": _article(
        "Khorshidi, M. S. and others",
        2025,
        "Domain-informed genetic superposition programming: a case study on SFRC beams",
        eprint="2509.21355",
        archiveprefix="arXiv",
        note="arXiv:2509.21355",
    ),
    "aci369": _code("The ACI 369 rectangular column database", None)
    | {"note": "From the repository LiamPledger/Drift-Capacity-of-RC-Columns"},
    "friedman2001": _article(
        "Friedman, J. H.",
        2001,
        "Greedy function approximation: a gradient boosting machine",
        "The Annals of Statistics",
        volume="29",
        number="5",
        pages="1189--1232",
    ),
    "taylor2001": _article(
        "Taylor, K. E.",
        2001,
        "Summarizing multiple aspects of model performance in a single diagram",
        "Journal of Geophysical Research",
        volume="106",
        number="D7",
        pages="7183--7192",
        doi="10.1029/2000JD900719",
    ),
    "breiman2001": _article("Breiman, Leo", 2001, "Random forests", "Machine Learning", volume="45", pages="5--32"),
    # We have not seen this report, so its title is unconfirmed.
    "collins": _article(
        "Collins, M. P.",
        2001,
        "Evaluation of shear design procedures for concrete structures",
        note="The source of the demerit points",
    ),
    "shearzoo": _code("shearzoo: a model zoo for the shear strength of concrete members", None) | {"note": "Software"},
}


def bibtex(keys: Iterable[str]) -> str:
    """Return the entries of those keys that are known, each once."""
    return "\n\n".join(_entry(key) for key in dict.fromkeys(keys) if key in REFERENCES)


def _entry(key: str) -> str:
    fields = {name: value for name, value in REFERENCES[key].items() if value}
    kind = fields.pop("type")
    if "note" in fields:
        fields["note"] = latex_text(fields["note"])
    if "title" in fields:
        fields["title"] = "{" + latex_text(fields["title"]) + "}"  # the braces keep its capitals
    lines = [f"  {name} = {{{text}}}," for name, text in fields.items()]
    gap = [] if "title" in fields else [f"% {key}: the title is not known to shearzoo. Add it before you publish."]
    return "\n".join([*gap, f"@{kind}{{{key},", *lines, "}"])
