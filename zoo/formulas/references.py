"""The sources of the formulas and the data, as BibTeX. A field that no source at hand gives is left out."""

from collections.abc import Iterable

from zoo.utils.text import latex_text


def _article(
    author: str, year: int, title: str = "", journal: str = "", place: str = "", **more: str
) -> dict[str, str]:
    """``place`` is the volume, the number and the pages, with a dash for any that is unknown."""
    known = {
        key: value for key, value in zip(("volume", "number", "pages"), place.split(), strict=False) if value != "-"
    }
    fields = {"author": author, "title": title, "journal": journal, "year": str(year)} | known | more
    return {"type": "article" if journal else "misc"} | fields


def _code(title: str, year: int | None, author: str = "") -> dict[str, str]:
    return {"type": "misc", "author": f"{{{author}}}" if author else "", "title": title, "year": str(year or "")}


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
        "102 3 429--437",
    ),
    "arabzadeh2009": _article(
        "Arabzadeh, A. and Rahaie, A. R. and Aghayari, R.",
        2009,
        "A simple strut-and-tie model for prediction of ultimate shear strength of RC deep beams",
        "International Journal of Civil Engineering",
        "7 3 141--153",
    ),
    "hwang2002": _article(
        "Hwang, S. J. and Lee, H. J.",
        2002,
        "Strength prediction for discontinuity regions by softened strut-and-tie model",
        "Journal of Structural Engineering",
        "128 12 1519--1526",
    ),
    "narayanan1987": _article(
        "Narayanan, R. and Darwish, I. Y. S.", 1987, "Use of steel fibers as shear reinforcement", _ACI, "84 - 216--227"
    ),
    "kwak2002": _article(
        "Kwak, Y.-K. and Eberhard, M. O. and Kim, W.-S. and Kim, J.",
        2002,
        "Shear strength of steel fiber-reinforced concrete beams without stirrups",
        _ACI,
        "99 - 530--538",
    ),
    "khuntia1999": _article(
        "Khuntia, M. and Stojadinovic, B. and Goel, S. C.",
        1999,
        "Shear strength of normal and high-strength fiber reinforced concrete beams without stirrups",
        _ACI,
        "96 - 282--289",
    ),
    "ashour1992": _article(
        "Ashour, S. A. and Hasanain, G. S. and Wafa, F. F.",
        1992,
        "Shear behavior of high-strength fiber reinforced concrete beams",
        _ACI,
        "89 - 176--184",
    ),
    "yakoub2011": _article(
        "Yakoub, H. E.",
        2011,
        "Shear stress prediction: steel fiber-reinforced concrete beams without stirrups",
        _ACI,
        "108 - 304",
    ),
    "imam1997": _article(
        "Imam, M. and Vandewalle, L. and Mortelmans, F. and Van Gemert, D.",
        1997,
        "Shear domain of fibre-reinforced high-strength concrete beams",
        "Engineering Structures",
        "19 - 738--747",
    ),
    "sezen2004": _article(
        "Sezen, H. and Moehle, J. P.",
        2004,
        "Shear strength model for lightly reinforced concrete columns",
        "Journal of Structural Engineering",
        "130 11 1692--1703",
    ),
    "arslan2014": _article("Arslan", 2014, "", "KSCE Journal of Civil Engineering", "18 2"),
    "greenough2008": _article("Greenough and Nehdi", 2008, "", "ACI Materials Journal", "105 5"),
    "zsutty1971": _article("Zsutty", 1971),
    "priestley1994": _article("Priestley", 1994),
    "kowalsky2000": _article("Kowalsky", 2000),
    "arakawa": {"type": "misc", "author": "Arakawa", "note": "As implemented in the repository hrntsm/Squid-n"},
    "jsce": {"type": "misc", "author": "{JSCE}", "note": "As implemented in the repository structuralengine/WebDan"},
    **{f"aci318_{year % 100:02}": _code(f"ACI 318-{year % 100:02}", year) for year in (2005, 2008, 2011, 2019)},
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
        "104 6 657--666",
    ),
    "megahed2024": _article("Megahed, K.", 2024, "", "Scientific Reports", "14 - 14590"),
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
        "51 - 11",
        note=_FRACHINGE,
    ),
    "khorshidi2025": _article("Khorshidi and others", 2025, eprint="2509.21355", archiveprefix="arXiv"),
    "aci369": _code("The ACI 369 rectangular column database", None)
    | {"note": "From the repository LiamPledger/Drift-Capacity-of-RC-Columns"},
}


def bibtex(keys: Iterable[str]) -> str:
    """Return the entries of those keys that are known, each once."""
    entries = []
    for key in dict.fromkeys(key for key in keys if key in REFERENCES):
        fields = {name: value for name, value in REFERENCES[key].items() if value}
        kind = fields.pop("type")
        fields |= {name: latex_text(fields[name]) for name in ("title", "note") if name in fields}
        if "title" in fields:
            fields["title"] = f"{{{fields['title']}}}"  # the braces keep its capitals
        entries.append(
            "\n".join([f"@{kind}{{{key},", *(f"  {name} = {{{text}}}," for name, text in fields.items()), "}"])
        )
    return "\n\n".join(entries)
