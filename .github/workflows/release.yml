name: Release

on:
  push:
    tags: ['v[0-9]+.[0-9]+.[0-9]+*']

permissions:
  contents: read

jobs:
  dist:
    strategy:
      matrix:
        include:
          - {runner: ubuntu-24.04, windows: '1'}
          - {runner: ubuntu-24.04-arm}
          - {runner: macos-15-intel}
          - {runner: macos-15}
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-go@v7
        with:
          go-version-file: go.work
          cache-dependency-path: '**/go.sum'
      - if: matrix.windows
        run: sudo apt-get update && sudo apt-get install -y gcc-mingw-w64-x86-64
      - run: make dist VERSION="$GITHUB_REF_NAME" REPOSITORY="$GITHUB_REPOSITORY"
        env:
          WINDOWS: ${{ matrix.windows }}
          # What the manual promises, though the runner's own is newer.
          MAX_GLIBC: '2.34'
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.runner }}
          path: dist/homeboy_*
          if-no-files-found: error

  publish:
    needs: dist
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/download-artifact@v8
        with:
          path: dist
          merge-multiple: true
      - uses: actions/setup-go@v7
        with:
          go-version-file: go.work
          cache-dependency-path: '**/go.sum'
      - name: Write the checksums and the formula for every platform
        run: make dist-index VERSION="$GITHUB_REF_NAME" REPOSITORY="$GITHUB_REPOSITORY"
      - name: Publish the release
        env:
          GH_TOKEN: ${{ github.token }}
          PRERELEASE: ${{ contains(github.ref_name, '-') }}
        run: gh release create "$GITHUB_REF_NAME" dist/* --verify-tag --generate-notes --prerelease="$PRERELEASE"
