"""Where the procedures stand in GIMP's menus."""

from ..libraries import Gimp

MENU = "<Image>/Filters/Colors/Auto White Balance"


def add_entry(procedure: Gimp.Procedure, label: str, help: str, section: str = "/[Dialogs]") -> None:
    procedure.set_menu_label(label)
    procedure.add_menu_path(MENU + section)
    procedure.set_documentation(help, help, procedure.get_name())
