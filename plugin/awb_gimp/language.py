"""Texts in the language that GIMP speaks. Needs no `gi`, so the installer can import it."""

import gettext
import os
import sys
from functools import cache

DOMAIN = "auto-white-balance"
LOCALE_FOLDER = "locale"

_PLUG_IN = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
# GIMP puts the language of its preferences into the first of these.
_VARIABLES = ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")


def _(text: str) -> str:
    return _translations().gettext(text) if text else text  # the empty text stands for the file's header


def ngettext(singular: str, plural: str, count: int) -> str:
    return _translations().ngettext(singular, plural, count)


def wanted_languages() -> list[str]:
    """In order of preference, up to English, which needs no catalogue."""
    chosen = next((os.environ[name].split(":") for name in _VARIABLES if os.environ.get(name)), None)
    languages = []
    for language in chosen or _system_languages():
        if language.startswith("en"):
            break
        languages.append(language.replace("-", "_"))
    return languages


@cache
def _translations() -> gettext.NullTranslations:
    try:
        return gettext.translation(DOMAIN, os.path.join(_PLUG_IN, LOCALE_FOLDER), wanted_languages())
    except OSError:  # no catalogue for this language
        return gettext.NullTranslations()


def _system_languages() -> list[str]:
    """Windows and macOS keep the user's language outside the environment."""
    if sys.platform == "win32":
        import ctypes
        import locale

        return [locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultUILanguage(), "en")]
    if sys.platform == "darwin":
        import plistlib

        try:
            with open(os.path.expanduser("~/Library/Preferences/.GlobalPreferences.plist"), "rb") as file:
                return list(plistlib.load(file)["AppleLanguages"])
        except (OSError, ValueError, KeyError):
            return []
    return []
