"""What a release needs beside the code: a workflow that can publish, and a number that users can find."""

import re

import autowb
from awb_gimp import version
from tools.debian import PROJECT


def test_the_workflow_checks_for_every_program_that_the_gimp_tests_call():
    workflow = (PROJECT / ".github/workflows/bundles.yml").read_text(encoding="utf-8")
    sources = [*(PROJECT / "tests/gimp").rglob("*.py"), PROJECT / "tests/conftest.py"]
    code = "".join(each.read_text(encoding="utf-8") for each in sources)
    called = set(re.findall(r'(?<![.\w])run\(\s*"([\w-]+)"', code))
    assert "exiftool" in called and called <= set(re.search("PROGRAMS: (.+)", workflow)[1].split())


def test_the_plug_in_reads_the_cores_version():
    assert version.title(str(PROJECT / "core")) == f"autowb {autowb.__version__}"
