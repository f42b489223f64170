"""Texts in the user's language."""

import gettext

_catalog = gettext.NullTranslations()
_, ngettext = _catalog.gettext, _catalog.ngettext


def from_engine(text: str) -> str:
    """A note or an error of the core, which speaks English."""
    return _(text)
