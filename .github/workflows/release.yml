# A version tag builds programs, wheels and the page for browsers, and attaches them to a draft release. No registry is written to.
name: Release

on:
  push:
    tags: ["v[0-9]*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-latest, target: x86_64-unknown-linux-gnu }
          - { os: ubuntu-24.04-arm, target: aarch64-unknown-linux-gnu }
          - { os: macos-15-intel, target: x86_64-apple-darwin }
          - { os: macos-latest, target: aarch64-apple-darwin }
          - { os: windows-latest, target: x86_64-pc-windows-msvc }
    runs-on: ${{ matrix.os }}
    env:
      # Without this, the Windows program needs the Visual C++ runtime to be installed.
      CARGO_TARGET_X86_64_PC_WINDOWS_MSVC_RUSTFLAGS: -C target-feature=+crt-static
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-python@v5
        with:
          python-version: "3.13"
      - uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.target }}
          rust-toolchain: stable
          manylinux: "2014"
          args: --release --out wheels

      - name: Try the wheel
        run: |
          python -m pip install --no-index --find-links wheels ifcref
          ifcref validate testdata/stored-v1
          if [ "$GITHUB_REF_TYPE" = tag ]; then
            test "$(ifcref --version)" = "ifcref ${GITHUB_REF_NAME#v}"
          fi

      - name: Pack the wheel's program
        env:
          NAME: ifcref-${{ matrix.target }}
        run: |
          mkdir dist "$NAME"
          python -m zipfile --extract wheels/*.whl unpacked
          cp unpacked/*.data/scripts/* README.md LICENSE-* "$NAME"
          # The tables are compiled into the program, and their terms ask for credit. The README links to these paths.
          mkdir -p "$NAME/crates/ifcref-check/tables"
          cp crates/ifcref-check/tables/README.md "$NAME/crates/ifcref-check/tables"
          cp crates/ifcref-check/LICENSE-MIT "$NAME/crates/ifcref-check"
          chmod +x "$NAME"/ifcref*
          if [ "$RUNNER_OS" = Windows ]; then
            python -m zipfile --create "dist/$NAME.zip" "$NAME"
          else
            tar -czf "dist/$NAME.tar.gz" "$NAME"
          fi
          cp wheels/*.whl dist

      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: dist
          if-no-files-found: error

  page:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - run: rustup update --no-self-update stable
      - run: .ci/wasm
      - uses: actions/upload-artifact@v4
        with:
          name: page
          path: target/web/ifcref.html
          if-no-files-found: error

  draft:
    if: github.ref_type == 'tag'
    needs: [build, page]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          sha256sum ifcref* > SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --draft --verify-tag --generate-notes ifcref* SHA256SUMS
