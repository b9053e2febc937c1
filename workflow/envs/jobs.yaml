# For `snakemake --use-conda`. Snakemake runs a copy of this file from .snakemake/conda, which is
# also two folders down, so these paths hold unless --conda-prefix moves it.
channels: [conda-forge]
dependencies:
  - python=3.11
  - pip
  - pip:
      - --constraint ../../constraints.txt
      - --editable ../..[workflow]
