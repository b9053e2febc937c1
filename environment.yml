# conda env create --file environment.yml && conda activate supremum && snakemake
name: supremum
channels: [conda-forge]
dependencies:
  - python=3.11
  - pip
  - pip:
      - --constraint constraints.txt
      - --editable .[files,workflow,slurm,test]
