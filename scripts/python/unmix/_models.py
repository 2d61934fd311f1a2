"""Names the maps of a model.json. Its spectra stay, so each pixel is fitted as before."""

from collections.abc import Mapping
from typing import Any

from ._errors import BadInputError


def named(model: dict[str, Any], names: Mapping[str, str]) -> dict[str, Any]:
    """The model with a class for each name."""
    materials = model["materials"]
    field = "class" if model["classes"] else "name"
    earlier = model["classes"] or [material["name"] for material in materials]
    if model["kind"] != "linear":
        raise BadInputError(f"This model is of the kind '{model['kind']}', and keeps its names. "
                            "Change them in the library or the training data.")
    for old, new in names.items():
        if old not in earlier:
            raise BadInputError(f"The result has no material {old!r}. It has {earlier}.")
        if not isinstance(new, str) or not new.strip():
            raise BadInputError(f"The new name of {old} must be a text, got {new!r}.")
    later = {old: names.get(old, old) for old in earlier}
    classes = list(dict.fromkeys(later.values()))
    if model["options"].get("factors") and len(classes) < len(earlier):
        raise BadInputError("The model has a factor for each material, so they cannot be merged. "
                            "Merge them first, and then give calibration to apply.")
    changed: dict[str, Any] = {
        "classes": classes,
        "materials": [one | {"class": later.get(one[field], "")} for one in materials]}
    if "colours" in model:
        changed["colours"] = {later[old]: colour for old, colour in model["colours"].items()}
    return model | changed
