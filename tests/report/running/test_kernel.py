"""The kernel refuses a parameter that a notebook does not have."""

from report.running import kernel


def test_a_misspelt_parameter_is_refused(listed):
    assert "unknown parameter 'sead'" in kernel.run(listed, {"sead": 2}).failure
