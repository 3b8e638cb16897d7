"""What sets a user's model apart from the zoo's own, and so must stand beside each of its strengths."""

from zoo.formulas.card import note_label
from zoo.formulas.catalogue import CATALOGUE
from zoo.prediction.predictor import Predictor
from zoo.prediction.update import SAME_PROGRAMME
from zoo.prediction.wording import said
from zoo.registry import PRETRAINED, find_predictor
from zoo.utils.text import counted


def origin(model: Predictor) -> str:
    """Say of which model this one is an update, and by which tests; nothing if it is none."""
    if not any(SAME_PROGRAMME in note for note in model.formula.notes):
        return ""
    tests = "the user's own tests"
    if model.about and (data := model.about.data).name:
        series = "".join(f" of the series {name}" for name in data.series)
        tests = f"{counted(data.rows, 'test')}{series} in {data.name.removesuffix(', ' + ''.join(data.series))}"
    return said("origin", model=model.formula.name.removesuffix("_update"), tests=tests)


def own_cautions(model: Predictor) -> list[str]:
    """Return a model's cautions, less those of the zoo's model that it is or comes from, which its card gives."""
    cautions = [note for note in model.formula.notes if note_label(note) == "Caution"]
    shipped = [name for name in (*PRETRAINED, *CATALOGUE) if f"{model.formula.name}_".startswith(f"{name}_")]
    standing = find_predictor(max(shipped, key=len)).formula.notes if cautions and shipped else ()
    return [SAME_PROGRAMME if SAME_PROGRAMME in note else note for note in cautions if note not in standing]
