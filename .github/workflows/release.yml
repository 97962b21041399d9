# Builds the addon for every platform on a machine of that platform, tries it there, and on a tag publishes them all.
name: Release

on:
  push:
    tags: ['v*']
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { platform: linux-x64-gnu, runner: ubuntu-22.04 }
          - { platform: linux-arm64-gnu, runner: ubuntu-22.04-arm }
          - { platform: linux-x64-musl, runner: ubuntu-22.04, musl: true }
          - { platform: linux-arm64-musl, runner: ubuntu-22.04-arm, musl: true }
          - { platform: darwin-x64, runner: macos-15-intel }
          - { platform: darwin-arm64, runner: macos-15 }
          - { platform: win32-x64-msvc, runner: windows-2022 }
    runs-on: ${{ matrix.runner }}
    defaults:
      run:
        shell: bash
    env:
      BUILD_AND_TRY: >-
        node scripts/release.js build ${{ matrix.platform }} &&
        cp npm/${{ matrix.platform }}/*.node . &&
        node js/cli/millrace.js check examples/basic &&
        node __tests__/language.test.js
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      # The tests of infer mode need the types of the browser and Node.
      - run: npm ci --omit=dev --ignore-scripts
      - if: ${{ !matrix.musl }}
        run: rustup update stable --no-self-update && sh -c "$BUILD_AND_TRY"
      # musl targets link statically by default, which rules out a dynamic library.
      - if: ${{ matrix.musl }}
        run: >-
          docker run --rm -v "$PWD:/source" -w /source -e RUSTFLAGS='-C target-feature=-crt-static' rust:alpine
          sh -c "apk add build-base nodejs && $BUILD_AND_TRY"
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.platform }}
          path: npm/${{ matrix.platform }}/*.node
          if-no-files-found: error

  publish:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      # npm 11: older ones run `prepare` in spite of --ignore-scripts.
      - uses: actions/setup-node@v4
        with:
          node-version: 24
      - name: Check that the tag is the package's version
        run: test "$GITHUB_REF_NAME" = "v$(node -p 'require("./package.json").version')"
      - uses: actions/download-artifact@v4
        with:
          path: npm
      - run: node scripts/release.js assemble
      - name: Publish the platforms, then the package that depends on them
        env:
          NPM_TOKEN: ${{ secrets.NPM_TOKEN }}
        run: |
          registry=$(npm config get registry)
          npm config set "${registry#https:}:_authToken" "$NPM_TOKEN"
          for folder in npm/*/; do npm publish "./$folder"; done
          npm publish --ignore-scripts
