"""Where the procedures stand in GIMP's menus."""

from .. import version
from ..language import _
from ..libraries import Gimp

MENU = "<Image>/Filters/" + _("Colors") + "/" + _("Auto White Balance")
COLORS, AUTO_COLORS = "<Image>/Colors/[Modify]", "<Image>/Colors/Auto"
# GIMP sorts entries by their paths, and then drops a name in brackets. By any language's rules, digits
# come before the submenus' letters. Where GIMP sorts by code points, an invisible character sees to that.
ONE_CLICK, DIALOG, JOBS, MANY = "/[1]", "/[2]", "/[3]", "/[4]"
_SUBMENU = "/\N{ZERO WIDTH SPACE}"
SHARING = _SUBMENU + _("Copy and Paste")
RARE = _SUBMENU + _("More Commands")
METHODS = _SUBMENU + _("Other Methods")


def add_entry(procedure: Gimp.Procedure, label: str, help: str, section: str = MANY) -> None:
    procedure.set_menu_label(label)
    procedure.add_menu_path(MENU + section)
    describe(procedure, help)


def describe(procedure: Gimp.Procedure, help: str) -> None:
    procedure.set_documentation(help, f"{help}\n\n{version.title()}", procedure.get_name())
