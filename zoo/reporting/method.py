"""A comparison's method as a paragraph for a paper, with the references that it cites."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from zoo import __version__
from zoo.base.constrained import ConstrainedLearner
from zoo.base.foreign import own_parts
from zoo.datasets.dataset import Dataset
from zoo.datasets.named import DATASETS
from zoo.evaluation.contenders import Contender
from zoo.evaluation.ranking import LEAST_MEAN
from zoo.evaluation.resampling import DRAWS, FALSE_ALARMS
from zoo.evaluation.result import Comparison
from zoo.evaluation.settings import MEASURES
from zoo.formulas.references import REFERENCES, bibtex
from zoo.quantities.assumed import statement
from zoo.reporting.citations import data_keys, model_keys
from zoo.reporting.wording import MARK, percent
from zoo.utils.text import counted, latex_text


@dataclass(frozen=True)
class _Phrase:
    """Some words, the references that follow them, and the sign that ends them."""

    words: str
    cites: Sequence[str] = ()
    end: str = "."


class Method:
    """The paragraph, in plain text or LaTeX, and its BibTeX."""

    def __init__(self, result: Comparison) -> None:
        self._phrases = [*_data(result), *_models(result), *_scores(result), *_cautions(result)]

    def text(self) -> str:
        """Return it with each reference's BibTeX key in brackets."""
        cited = [(each, f" [{', '.join(each.cites)}]" if each.cites else "") for each in self._phrases]
        return " ".join(f"{each.words}{keys}{each.end}" for each, keys in cited)

    def latex(self) -> str:
        cited = [(each, rf"~\cite{{{','.join(each.cites)}}}" if each.cites else "") for each in self._phrases]
        lines = [f"{latex_text(each.words, breakable=True)}{keys}{each.end}\n" for each, keys in cited]
        return "".join(lines)

    def bibtex(self) -> str:
        """Return the references of every model and data set, and of the two methods that the figures use."""
        return bibtex([*(key for each in self._phrases for key in each.cites), "collins", "taylor2001"]) + "\n"


def _described(data: Dataset) -> str:
    rows = counted(len(data.frame), "test" if data.tests else "calculated result")
    series = "" if data.groups is None else f" in {data.groups.nunique()} series"
    series += " (inferred from the inputs, and so model-labelled)" if data.series_inferred else ""
    return f"the {rows}{series} of {data.name}" + (f" ({' '.join(data.left_out)})" if data.left_out else "")


def _data(result: Comparison) -> Iterator[_Phrase]:
    scored = result.scored
    models = counted(len(result.contenders), "model")
    yield _Phrase(f"We used shearzoo {__version__}", ["shearzoo"], end="")
    target = scored.glossary.label(scored.target)
    yield _Phrase(f"to score {models} of {target} on {_described(scored)}", data_keys([scored.name]))
    if result.test:
        yield _Phrase(f"The training data were {_described(result.data)}", data_keys([result.data.name]))
    for data in result.tables:
        if data.name in DATASETS and data.notes:
            yield _Phrase(f"On {data.name}: {' '.join(DATASETS[data.name].notes)}", end="")
    if result.assumed:
        yield _Phrase(statement(result.assumed).removesuffix("."))


def _cites(contenders: Sequence[Contender]) -> list[str]:
    keys = model_keys(each.unseeded for each in contenders)
    return [key for key in keys if key in REFERENCES]


def _models(result: Comparison) -> Iterator[_Phrase]:
    fixed = [each for each in result.contenders.values() if each.fixed]
    learners = [each for each in result.contenders.values() if not each.fixed]
    if fixed:
        yield _Phrase(f"We applied {counted(len(fixed), 'model')} without training", _cites(fixed))
    if not learners:
        return
    if result.test:
        yield _Phrase(f"We trained {counted(len(learners), 'model')} on the training data alone", _cites(learners))
    else:
        yield _Phrase(f"We trained {counted(len(learners), 'model')}", _cites(learners), end="")
        how = result.splits[result.ranking_split]
        yield _Phrase(f"under cross-validation ({how}), with all scaling and tuning inside the training folds")
    parts = [part for each in learners for part in own_parts(each.unseeded)]
    if any(isinstance(part, ConstrainedLearner) and part.monotonic_cst for part in parts):
        yield _Phrase("Those that allow it were made monotonic in the inputs whose effect is known")


def _scores(result: Comparison) -> Iterator[_Phrase]:
    settings, unit = result.settings, "series" if result.series_count else "tests"
    averaged = f", averaged over {settings.repeats} repeats" if settings.repeats > 1 else ""
    yield _Phrase(
        f"The models were ranked by {MEASURES[settings.rank_by]}{averaged}",
        ["collins"] if settings.rank_by == "demerit" else [],
        end=";",
    )
    yield _Phrase(f"any with a mean test/predicted below {LEAST_MEAN}, or with invalid predictions, came last")
    if result.ranking["cov_low"].notna().any():
        yield _Phrase(f"Intervals of the COV come from {DRAWS:,} bootstrap samples of the {unit} (seed {result.seed})")
    if result.ranking["worse_than_leader"].notna().any():
        yield _Phrase(
            f"Each model was compared with the leader by a paired jackknife t-test over the {unit}, at a level of at "
            f"most {percent(FALSE_ALARMS)} for all pairs of models together (Bonferroni)"
        )


def _cautions(result: Comparison) -> Iterator[_Phrase]:
    if seen := int(result.ranking["seen"].sum()):
        yield _Phrase(f"We did not rank the {counted(seen, 'model')} fitted beforehand on some of these tests")
    if result.ranking["in_view"].any():
        yield _Phrase(
            f"Models marked {MARK} were, or probably were, developed using some of these tests, so their "
            "scores are optimistic"
        )
