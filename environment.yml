# The packages of pyproject.toml with its notebooks extra; a test keeps the two in step.
# This file has not been run through conda. `make setup` is the tested route.
# After creating the environment, run: pip install --no-deps -e .
name: ktdmoea
channels:
  - conda-forge
dependencies:
  - python>=3.11,<3.14
  - cloudpickle>=3
  - filelock>=3.13
  - joblib>=1.4
  - jupyter
  - matplotlib>=3.9
  - mistune>=3
  - numba>=0.61
  - numpy>=2
  - pandas>=2.2.2
  - papermill>=2.6
  - pyarrow>=17
  - scipy>=1.15
  - tqdm>=4.66
  - pip
  - pip:
      - moocore>=0.3.2
