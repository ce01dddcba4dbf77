# For conda and Binder. A test keeps this file in step with pyproject.toml.
name: wind-mixtures
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - -c constraints.txt
      - -e .
      - jupyter-book>=1.0.4,<2
      - jupyterlab>=4.2
      - jupyterlab-myst>=2.4
      - jupytext>=1.16
      - plotly>=6
      - sphinx-exercise>=1.0
      - sphinx-mathjax-offline
      - numba>=0.61; sys_platform != 'darwin' or platform_machine != 'x86_64' or python_version < '3.14'
      - hmmlearn>=0.3.3; python_version < '3.14'
      - hypothesis>=6.100
      - nbmake>=1.5
      - openpyxl>=3.1
      - pytest>=8
      - setuptools>=77
