# In a checkout: `conda env create -f environment.yml`, then `conda activate ktdmoea`, and make uses that environment.
# It has all that `make all` and `make test` need, at the newest versions. requirements.txt has the pinned ones.
name: ktdmoea
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python>=3.11,<3.15
  - cloudpickle>=3
  - filelock>=3.13
  - jupyter
  - matplotlib>=3.9
  - mistune>=3
  - numba>=0.61
  - numpy>=2
  - openpyxl>=3.1
  - pandas>=2.2.2
  - papermill>=2.6
  - pyarrow>=17
  - scipy>=1.15
  - tqdm>=4.66
  - pip
  - pip:
      - latex2mathml>=3.77
      - lazy-loader>=0.4
      - loky>=3.5.6
      - moocore>=0.3.2
      - scikit-posthocs>=0.17
      - -e .[real,dask,pdf,dev]
