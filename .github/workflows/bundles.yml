# UNTESTED: this workflow has passed actionlint, but has never run.
name: Bundles

on:
  release:
    types: [published]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.13"
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      - run: make bundle PLATFORM=all
      - uses: actions/upload-artifact@v4
        with:
          name: bundles
          path: dist/*.zip
          if-no-files-found: error

  gimp:
    name: GIMP tests on ${{ matrix.os }}
    needs: build
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest, macos-15-intel]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    env:
      AUTOWB_BUNDLES: ${{ github.workspace }}/dist # the tests take the very files that are released
      PYTHONUTF8: "1"
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.13"
      - uses: actions/download-artifact@v4
        with:
          name: bundles
          path: dist
      - run: python -m pip install --editable '.[dev]'
      # GIMP goes last on the PATH, because it has a Python of its own.
      - name: Test in GIMP on Windows
        if: runner.os == 'Windows'
        run: |
          choco install gimp --yes --no-progress
          PATH="$PATH:/c/Program Files/GIMP 3/bin:$(cygpath "$LOCALAPPDATA")/Programs/GIMP 3/bin" \
            python -m pytest -ra tests/gimp
      - name: Test in GIMP on macOS
        if: runner.os == 'macOS'
        run: |
          brew install --cask gimp
          xattr -dr com.apple.quarantine /Applications/GIMP.app # nobody is there to click Open
          PATH="$PATH:/Applications/GIMP.app/Contents/MacOS" python -m pytest -ra tests/gimp

  publish:
    needs: gimp
    if: github.event_name == 'release'
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          name: bundles
      - run: gh release upload "$TAG" ./*.zip --clobber
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
          TAG: ${{ github.event.release.tag_name }}
