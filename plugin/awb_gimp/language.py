"""Texts in the user's language."""

import gettext

_catalog = gettext.NullTranslations()
_, ngettext = _catalog.gettext, _catalog.ngettext
