"""A German GIMP in the light theme, at 200% on a screen that is small for that and has a profile."""

import colour
import numpy as np
import pytest

import autowb
from tests.gimp.dialogs.user import faults_in, new_user
from tools.gimp.desktop import wait_for

WIDTH, HEIGHT = 1920, 1080
TITLE = "^Automatischer Wei"


@pytest.fixture(scope="module")
def german(workshop_with_display, adobe_rgb):
    monitor = workshop_with_display.folder / "monitor.icc"
    monitor.write_bytes(adobe_rgb)
    settings = f'(language "de") (theme-color-scheme light) (color-management (display-profile "{monitor}"))'
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("GDK_SCALE", "2")
        with new_user(workshop_with_display, "german", f"{WIDTH}x{HEIGHT}", settings, "de_DE.UTF-8") as user:
            patch.undo()
            yield user
            assert faults_in(user.gimp.log.read_text()) == []


def test_the_picture_has_the_screens_own_pixels_and_colours(german):
    stripes = np.zeros((800, 2000, 4), np.uint8)
    stripes[:, ::2], stripes[:, 1::2], stripes[500:, :, 3] = (200, 60, 40, 255), (40, 180, 90, 255), 0
    german.show(stripes)
    german.open(title=TITLE)
    german.keys("1")
    german.dialog.find("100%")
    german.keys("minus")  # half size, at which a pixel of the layer is one of the screen
    shown = german.dialog.pixels()
    wanted = 255 * colour.RGB_to_RGB(
        stripes[0, :2, :3] / 255,
        "sRGB",
        "Adobe RGB (1998)",
        apply_cctf_decoding=True,
        apply_cctf_encoding=True,
    )
    assert min(np.abs(shown[10, start : start + 2] - wanted).max() for start in (10, 11)) <= 2
    assert np.ptp(shown[-10], axis=1).max() <= 1 < np.ptp(shown[-10])  # gray checks
    german.cancel()


def test_the_dialog_is_german_fits_and_takes_a_click(german, orange):
    carded = orange.copy()
    carded[:64, :56] = card = (190, 150, 105)
    layer = german.show(carded)
    german.open(title=TITLE)
    assert "Automatik" in german.dialog.small_pictures()
    german.desktop.click(*german.dialog.all_of("GtkNotebook")[0].at(0.75, 0.04))
    german.dialog.find("Kühler")
    widgets = german.dialog.widgets()
    assert {"Automatik", "Vorschau", "Temperatur (K)", "Diese Ebene"} <= {each.text for each in widgets}
    mnemonics = [each.mnemonic for each in widgets if each.mnemonic]
    assert len(mnemonics) == len(set(mnemonics)) >= 12
    (window,) = german.dialog.all_of("GimpProcedureDialog")
    left, top, right, bottom = window.box
    assert min(left, top) >= 0 and right <= WIDTH and bottom <= HEIGHT
    german.dialog.click_picture(0.12, 0.12)
    wait_for(lambda: "Auf das gewählte Grau abgeglichen." in german.dialog.texts())
    german.ok()
    assert abs(german.gimp.pixels(layer).astype(int) - autowb.balance(carded, color=card)).max() <= 1


def test_ids_stay_while_labels_and_errors_are_german(german, orange):
    gimp, layer = german.gimp, german.gimp.layer(orange)
    assert gimp.Gimp.get_pdb().lookup_procedure("python-fu-awb-gray-world").get_menu_label() == "Graue Welt …"
    gimp.balance(layer, method="gray-world", output="new-layer")
    assert "Graue Welt" in layer.get_image().get_layers()[0].get_name()
    text = gimp.balance(layer, procedure="python-fu-awb-estimate", method="gray-world").results[2]
    assert text == autowb.estimate(orange, "gray-world").to_json()
    outcome = gimp.balance(layer, procedure="python-fu-awb-apply", correction="{}")
    assert outcome.message.startswith("Dies ist keine gespeicherte Korrektur")
