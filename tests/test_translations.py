"""The languages' files hold every text. `make translations` brings them up to the code."""

import ast
import gettext
import io
import re
from fnmatch import fnmatch
from pathlib import Path

import numpy as np
import pytest
from babel.messages.mofile import write_mo

import autowb
from autowb.choosers.modes import Measured, SameAsPhoto
from autowb.choosers.request import Request
from autowb.engine import wire as engine_wire
from awb_gimp import language, wire
from awb_gimp.problem import sentence
from installer import PROJECT
from installer.translations import SOURCES, compile_catalogues
from tools.texts.catalogues import read, template
from tools.texts.sources import filled_in_too_early

each_language = pytest.mark.parametrize("code", ["de", "es", "fr", "pt_BR"])

# The mnemonics of OK, Cancel and Reset in GIMP's own translation, and those of Load and Save Settings.
GIMPS_BUTTONS = {"de": "ocz", "es": "acr", "fr": "vnr", "pt_BR": "ocr"}
GIMPS_SETTINGS = {"de": "gs", "es": "g", "fr": "cs", "pt_BR": "s"}


def forms(texts):
    return [texts] if isinstance(texts, str) else list(texts)


@pytest.fixture(scope="module")
def messages():
    return [message for message in template() if message.id]


@pytest.fixture(scope="module")
def texts(messages):
    return [message.id for message in messages]


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("plug-in")
    compile_catalogues(folder)
    return folder


@pytest.fixture
def speak(installed, monkeypatch):
    def choose(languages):
        monkeypatch.setattr(language, "_PLUG_IN", str(installed))
        monkeypatch.setenv("LANGUAGE", languages)
        language._translations.cache_clear()

    yield choose
    language._translations.cache_clear()


def test_the_template_has_the_plug_ins_texts_the_methods_and_the_engines(texts):
    method = autowb.methods()["retinex"]
    assert {"_Preview", method.label, method.help, method.options[0].help, "no cast found"} <= set(texts)


def test_no_sentence_or_entry_of_the_plug_in_bypasses_the_template(texts):
    known = {form for text in texts for form in forms(text)}
    for file in (PROJECT / "plugin").rglob("*.py"):
        nodes = list(ast.walk(ast.parse(file.read_text(encoding="utf-8"))))
        docstrings = [node.value for node in nodes if isinstance(node, ast.Expr)]
        strings = {
            str(node.value) for node in nodes if isinstance(node, ast.Constant) and node not in docstrings
        }
        assert {each for each in strings if re.fullmatch(r".*\w \w.*[.?…]", each)} <= known, file


@each_language
def test_a_language_is_complete_and_says_who_made_it(code, texts):
    catalogue = read(SOURCES / f"{code}.po")
    done = [each.id for each in catalogue if each.id and all(forms(each.string)) and not each.fuzzy]
    assert set(done) == set(texts)
    assert "Translated by a language model" in catalogue.header_comment


@each_language
def test_placeholders_and_mnemonics_match(code):
    def marks(text):
        mnemonics = re.findall(r"_[^\W_]", re.sub(r"\{\w+\}", "", text))
        return sorted(re.findall(r"\{[^}]*\}?|\}", text)), len(mnemonics)

    for message in filter(lambda each: each.id, read(SOURCES / f"{code}.po")):
        for english, translated in zip(forms(message.id), forms(message.string), strict=True):
            # A clause may name an option by its label, in place of its id.
            is_clause = english[0].islower()
            assert marks(translated)[: 2 - is_clause] == marks(english)[: 2 - is_clause], translated


@each_language
def test_no_two_controls_of_a_window_share_a_mnemonic(code, messages):
    catalogue = read(SOURCES / f"{code}.po")

    def labels_in(*files):
        return {
            message.id
            for message in messages
            if not message.pluralizable and re.fullmatch(r"[^{]*_[^{]*", message.id)
            if any(fnmatch(place, f"*/{file}.py") for place, _line in message.locations for file in files)
        }

    menu = {each for each in labels_in("dialog/sharing_menu") if not each.startswith("Cop_y")}
    for labels, gimps in [
        (labels_in("dialog/*", "ui/help") - menu, GIMPS_BUTTONS[code]),
        (menu, ""),
        (
            labels_in("ui/batch_dialog", "ui/batch_modes", "ui/help"),
            GIMPS_BUTTONS[code] + GIMPS_SETTINGS[code],
        ),
        (labels_in("ui/compare_dialog", "ui/help"), GIMPS_BUTTONS[code] + GIMPS_SETTINGS[code]),
        (labels_in("review/window", "ui/help"), ""),
        (labels_in("review/reviewed"), ""),
    ]:
        translated = [catalogue[each].string for each in labels]
        letters = [*gimps, *(each.partition("_")[2][0].lower() for each in translated)]
        assert len(letters) == len(set(letters)) > len(gimps), translated


@each_language
def test_the_installers_catalogue_reads_like_babels(code, installed):
    theirs = io.BytesIO()
    write_mo(theirs, read(SOURCES / f"{code}.po"))
    theirs.seek(0)
    ours = gettext.translation(language.DOMAIN, installed / "locale", [code])
    assert ours._catalog | {"": ""} == gettext.GNUTranslations(theirs)._catalog | {"": ""}


@pytest.mark.parametrize(
    ("languages", "word"),
    [
        ("de_AT", "Ausgabe"),
        ("pt_BR.UTF-8", "Saída"),
        ("ca:es", "Salida"),
        ("en_GB:de", "Output"),
        ("ja", "Output"),
    ],
)
def test_the_first_language_that_there_is_counts(speak, languages, word):
    speak(languages)
    assert language._("Output") == word


def share_a_missing_chart():
    found = autowb.estimate(np.random.default_rng(0).random((32, 32, 3)), "chart")
    SameAsPhoto(Request(), [Path("a.jpg")]).learn([Measured(found)])


@pytest.mark.parametrize(
    ("mistake", "said"),
    [
        (lambda: autowb.Correction.from_json("{}"), "Dies ist keine gespeicherte Korrektur .*aus dem Foto."),
        (lambda: autowb.estimate(np.zeros((8, 8, 4), np.uint8)), "Das Bild ist transparent, daher .*"),
        (
            lambda: autowb.estimate(np.ones((8, 8, 3)), strength=3),
            "Strength muss eine Zahl von 0 bis 2 sein, ist aber 3.",
        ),
        (share_a_missing_chart, ".*: keine Farbtafel gefunden, .*; wählen Sie ein anderes Foto .*"),
    ],
)
def test_the_engines_errors_are_translated_with_their_values(speak, mistake, said):
    speak("de")
    with pytest.raises(autowb.Error) as error:
        mistake()
    pipe = io.BytesIO()
    engine_wire.send(pipe, {"error": error.value.message})
    pipe.seek(0)
    assert re.fullmatch(said, sentence(wire.receive(pipe)["error"]))


def test_the_core_hands_over_facts_and_not_finished_sentences():
    assert filled_in_too_early() == []
