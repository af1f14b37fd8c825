# From the top of the repository: conda env create --file environment.yml
name: cara-viz
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - --constraint constraints.txt
      - --editable .
