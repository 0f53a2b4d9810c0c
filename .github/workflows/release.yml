# Attaches an archive for each platform, their checksums and the npm package file to the release of a tag like v1.2.3.
name: release
on:
  push:
    tags: ["v[0-9]+.[0-9]+.[0-9]+*"]
permissions:
  contents: write
jobs:
  release:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 24
          package-manager-cache: false
      - run: npm run package -- all
      - run: npm pack
      - name: Check that the Linux archive runs, and has the tag's version
        run: |
          tar -xzf stringer-migrate-*-linux-x64.tar.gz -C "$RUNNER_TEMP" --strip-components=1
          version=$("$RUNNER_TEMP/bin/stringer-migrate" --version)
          if [ "v$version" != "$GITHUB_REF_NAME" ]; then
            echo "The tag is $GITHUB_REF_NAME, but package.json has version $version." >&2
            exit 1
          fi
      - name: Attach the files
        env:
          GH_TOKEN: ${{ github.token }}
        # A release that was made on GitHub's site exists by the time that its tag is pushed.
        run: |
          gh release view "$GITHUB_REF_NAME" || gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes
          gh release upload "$GITHUB_REF_NAME" --clobber ./*.tar.gz ./*.tar.gz.sha256 ./*.tgz
