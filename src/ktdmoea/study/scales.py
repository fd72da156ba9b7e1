"""`python -m ktdmoea.study.scales`, under the name that it was released with."""

import runpy

if __name__ == "__main__":
    runpy.run_module("ktdmoea.report.studies.scales", run_name="__main__")
