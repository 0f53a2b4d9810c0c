# Both hooks walk the whole tree on every commit, and take no file names. A change to one file, or its deletion, can
# break an assertion in another. And the tool takes any file that is named, even one under vendor/ or testdata/.
- id: stringer-migrate
  name: stringer-migrate
  description: Fails if an assertion is in the old form, or on any finding
  entry: stringer-migrate --check --strict
  language: node
  pass_filenames: false
  always_run: true
  stages: [pre-commit, pre-merge-commit, pre-push, manual]
  minimum_pre_commit_version: 3.2.0
- id: stringer-migrate-write
  name: stringer-migrate --write
  description: Rewrites assertions that are in the old form, and fails on any finding
  entry: stringer-migrate --write --strict
  language: node
  pass_filenames: false
  always_run: true
  stages: [pre-commit, pre-merge-commit, pre-push, manual]
  minimum_pre_commit_version: 3.2.0
