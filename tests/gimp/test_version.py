import autowb


def test_the_plug_in_browser_tells_the_version(gimp):
    procedure = gimp.Gimp.get_pdb().lookup_procedure("python-fu-awb-batch")
    assert procedure.get_help().endswith(f"autowb {autowb.__version__}")
