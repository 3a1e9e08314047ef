name: tests

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  tests:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
        python: ["3.11", "3.13"]
    runs-on: ${{ matrix.os }}
    env:
      SPILLOVERS_CACHE: ${{ github.workspace }}/_build/data
      PYTHONUTF8: "1"
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
          cache: pip
      - uses: actions/cache@v4
        with:
          path: _build/data
          key: data-${{ hashFiles('data/manifest.csv') }}
      - run: python -m pip install --constraint requirements.txt --editable ".[dev]"
      - run: spillovers data fetch
      - run: pytest -n auto --dist loadfile
