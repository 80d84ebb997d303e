name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm
      # .ci/run takes the other Node that it tests on from conda-forge.
      - uses: mamba-org/setup-micromamba@v2
      - run: bash .ci/run
