name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ci-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  verify:
    runs-on: ubuntu-24.04
    # .ci/run installs Debian's packages, and the linters need JDK 17, which Debian 12 has.
    container:
      image: debian:12
      options: --init --shm-size=1g
    timeout-minutes: 45
    env:
      LANG: C.UTF-8
    steps:
      # Without git, the checkout would be an archive with no history.
      - name: Install the JDK, Maven and git
        run: |
          apt-get -qq update
          DEBIAN_FRONTEND=noninteractive apt-get -qq install -y --no-install-recommends \
            ca-certificates curl git maven openjdk-17-jdk-headless procps
          git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - uses: actions/checkout@v5
        with:
          # The releases are built from the history.
          fetch-depth: 0
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - uses: actions/cache@v4
        with:
          # Maven takes its home from the user's account, and the scripts take theirs from $HOME.
          path: |
            /root/.m2/repository
            ~/.cache/coverstream-ci
          key: ci-${{ hashFiles('pom.xml', '.ci/*', '**/package.json') }}
          restore-keys: ci-
      - run: .ci/run

  # Outside a container, so that the runner's own Docker builds on the default base images.
  image:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-java@v5
        with:
          distribution: temurin
          java-version: 17
          cache: maven
      - run: .ci/containers
