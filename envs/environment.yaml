# gadid and its locked dependencies: conda env create --file envs/environment.yaml
name: gadid
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  # conda runs pip in this file's folder.
  - pip:
      - --requirement requirements.lock
      - ..
