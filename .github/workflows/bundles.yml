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
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.13"
      - uses: mamba-org/setup-micromamba@v3
        with:
          init-shell: none
      - run: make .venv/dev
      - name: Build, with python.org's signed Python for Windows
        run: |
          curl --fail --location --output "$RUNNER_TEMP/python.zip" "$(.venv/bin/python -m tools.bundle.python_org)"
          make bundle PLATFORM=all WINDOWS_PYTHON="$RUNNER_TEMP/python.zip"
      - name: Check the bundles' programs and licences
        run: AUTOWB_BUNDLES="$PWD/dist" .venv/bin/pytest tests/install/other_systems/test_bundle_contents.py
      - uses: actions/upload-artifact@v7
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
      # The tests make and read their files with these, and fail in CI without one.
      PROGRAMS: exiftool cjxl djxl jxlinfo avifenc avifdec cjpeg djpeg jpegtran tiffcp tiffinfo
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.13"
      - uses: actions/download-artifact@v8
        with:
          name: bundles
          path: dist
      - run: python -m pip install --editable '.[dev]'
      - name: Check the signatures of the Windows bundle's Python
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          Expand-Archive dist/autowb-windows-x86_64.zip $env:RUNNER_TEMP/signed
          $unsigned = Get-ChildItem $env:RUNNER_TEMP/signed/auto-white-balance/python -File |
            Where-Object Extension -In .exe, .dll, .pyd |
            Get-AuthenticodeSignature | Where-Object Status -NE Valid
          if ($unsigned) { throw "Not signed: $($unsigned.Path)" }
      - uses: msys2/setup-msys2@v2
        id: msys2
        if: runner.os == 'Windows'
        with:
          msystem: UCRT64
          pacboy: libjxl:p libavif:p libjpeg-turbo:p libtiff:p
      - name: Install GIMP and ExifTool on Windows
        if: runner.os == 'Windows'
        env:
          MSYS2: ${{ steps.msys2.outputs.msys2-location }}
        run: |
          choco install gimp exiftool --yes --no-progress
          gimp="/c/Program Files/GIMP 3/bin:$(cygpath "$LOCALAPPDATA")/Programs/GIMP 3/bin"
          echo "MORE_PATH=:$gimp:$(cygpath "$MSYS2")/ucrt64/bin" >> "$GITHUB_ENV"
      - name: Install GIMP and the tests' programs on macOS
        if: runner.os == 'macOS'
        run: |
          brew install exiftool jpeg-xl libavif jpeg-turbo libtiff
          brew install --cask gimp
          xattr -dr com.apple.quarantine /Applications/GIMP.app # nobody is there to click Open
          echo "MORE_PATH=:/Applications/GIMP.app/Contents/MacOS" >> "$GITHUB_ENV"
      - name: Test in GIMP
        run: |
          PATH="$PATH$MORE_PATH" # last, because GIMP has a Python of its own
          for program in $PROGRAMS; do type "$program"; done
          python -m pytest -ra tests/gimp

  publish:
    needs: gimp
    if: github.event_name == 'release'
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          name: bundles
      - run: gh release upload "$TAG" ./*.zip --clobber
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
          TAG: ${{ github.event.release.tag_name }}
