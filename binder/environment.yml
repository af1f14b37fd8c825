# Binder builds this before the repository is there, so postBuild installs the package.
name: cara-viz
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
