# Packs a tarball with addons for Linux, macOS and Windows, and attaches it to the release of a tag.
# This workflow has never run: see docs/installing.md.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  addon:
    strategy:
      fail-fast: false
      matrix:
        # On Windows binding.gyp chooses clang-cl, since the kernel uses vector extensions.
        os: [macos-15, macos-15-intel, windows-2022]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: npm ci
      - run: node scripts/pack.mjs --addon-only
      - run: node scripts/build.mjs js
      - run: node dist/cli.js run examples/cylinder.yaml --backend native --set time.end=0.5
      - uses: actions/upload-artifact@v4
        with:
          name: prebuilds-${{ matrix.os }}
          path: prebuilds

  tarball:
    needs: addon
    runs-on: ubuntu-latest
    # The builder's glibc decides the oldest that the Linux addons accept.
    container: node:20-bookworm
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          pattern: prebuilds-*
          merge-multiple: true
          path: prebuilds
      - run: npm test
      - run: npm pack
      - uses: actions/upload-artifact@v4
        with:
          name: tarball
          path: eddyline-*.tgz

  publish:
    if: github.ref_type == 'tag'
    needs: tarball
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          name: tarball
      - run: gh release create "$GITHUB_REF_NAME" eddyline-*.tgz --repo "$GITHUB_REPOSITORY" --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
