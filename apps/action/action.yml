name: Homeboy
description: Audit, lint, test, release and deploy a component, and report on the pull request.

inputs:
  component:
    description: The component's id. By default the id in homeboy.json, else the repository's name.
  path:
    description: The component's folder, if it is not the top of the checkout.
  extensions:
    description: Extensions to install and link. By default those that homeboy.json links.
  extension:
    description: Joined with extensions.
  extension-source:
    description: A git URL or folder to install extensions from, in place of the bundled ones.
  commands:
    description: Commands, each with optional flags, parted by newlines or commas. With none, the action only installs.
    default: 'lint,test'
  args:
    description: Words added to every command.
  version:
    description: The release of Homeboy to download, or latest. By default the action's own tag.
  binary-path:
    description: A Homeboy binary to use instead.
  source:
    description: A folder to build Homeboy from.
  php-version:
    description: A version of PHP to install.
  node-version:
    description: A version of Node to install.
  scope:
    description: What a pull request's run looks at, changed or full.
    default: 'changed'
  app-token:
    description: A token for comments and pushes, in place of the workflow's.
  comment-key:
    description: Runs with one key share a comment. By default WORKFLOW:COMPONENT.
  comment-section-key:
    description: This run's section. By default the only command, else the job's id.
  comment-section-title:
    description: The section's title. By default made from its key.
  release-branch:
    description: The only branch that releases.
    default: 'main'
  release-dry-run:
    description: Work out the release, but do not make it.
    default: 'false'
  publish:
    description: Let release publish, as with a GitHub release.
    default: 'false'
  ssh-key:
    description: A private key without a passphrase, for deploy and promote.
  known-hosts:
    description: The servers' host keys, as the lines of a known_hosts file.
  autofix:
    description: Not supported, so true is refused.
    default: 'false'
  autofix-open-pr:
    description: Not supported, so true is refused.
    default: 'false'
  auto-issue:
    description: Not supported, so true is refused.
    default: 'false'
  autofix-mode:
    description: Not supported, and ignored with a warning.
    default: 'on-failure'
  autofix-commands:
    description: Not supported, and ignored with a warning.
  autofix-label:
    description: Not supported, and ignored with a warning.
  autofix-max-commits:
    description: Not supported, and ignored with a warning.
    default: '2'
  settings:
    description: Deprecated, and ignored with a warning.
  lint-changed-only:
    description: Deprecated, and ignored with a warning.
  test-scope:
    description: Deprecated, and ignored with a warning.
  release-skip-changelog:
    description: Deprecated, and ignored with a warning.
  rust-toolchain:
    description: Deprecated, and ignored with a warning.

outputs:
  results:
    description: One line of JSON, with pass or fail for each command as written.
    value: ${{ steps.homeboy.outputs.results }}
  binary-source:
    description: One of prebuilt, source, fallback and release.
    value: ${{ steps.homeboy.outputs.binary-source }}
  scope-effective:
    description: Either changed or full.
    value: ${{ steps.homeboy.outputs.scope-effective }}
  test-scope-effective:
    description: A deprecated copy of scope-effective.
    value: ${{ steps.homeboy.outputs.test-scope-effective }}
  scope-is-fork:
    description: Whether the pull request comes from another repository.
    value: ${{ steps.homeboy.outputs.scope-is-fork }}
  released:
    description: Whether a release was made.
    value: ${{ steps.homeboy.outputs.released }}
  release-version:
    description: The new version, on dry runs too.
    value: ${{ steps.homeboy.outputs.release-version }}
  release-tag:
    description: The new tag, on dry runs too.
    value: ${{ steps.homeboy.outputs.release-tag }}
  release-bump-type:
    description: The size of the bump, on dry runs too.
    value: ${{ steps.homeboy.outputs.release-bump-type }}

runs:
  using: composite
  steps:
    - if: inputs.php-version != ''
      uses: shivammathur/setup-php@v2
      with:
        php-version: ${{ inputs.php-version }}
        tools: composer:v2
        extensions: mbstring, intl, pdo_sqlite, mysqli
    - if: inputs.node-version != ''
      uses: actions/setup-node@v7
      with:
        node-version: ${{ inputs.node-version }}
        package-manager-cache: false
    # Inputs travel by the environment, so that no shell ever parses them.
    - id: plan
      shell: bash
      run: exec bash "$GITHUB_ACTION_PATH/run.sh" plan
      env:
        HOMEBOY_ACTION_REPOSITORY: ${{ github.action_repository }}
        HOMEBOY_ACTION_REF: ${{ github.action_ref }}
        INPUT_VERSION: ${{ inputs.version }}
        INPUT_BINARY_PATH: ${{ inputs.binary-path }}
        INPUT_SOURCE: ${{ inputs.source }}
    - id: cache
      if: steps.plan.outputs.key != ''
      uses: actions/cache/restore@v6
      with:
        key: ${{ steps.plan.outputs.key }}
        path: ${{ steps.plan.outputs.path }}
    # A Go that the job has set up for its own code stays in place.
    - if: steps.plan.outputs.needs-go == 'true' && steps.cache.outputs.cache-hit != 'true'
      uses: actions/setup-go@v7
      with:
        go-version: stable
        cache: false
    - if: steps.plan.outputs.key != '' && steps.cache.outputs.cache-hit != 'true'
      shell: bash
      run: exec bash "$GITHUB_ACTION_PATH/run.sh" build
    # Saved now, the build is kept even if a command fails, and none of the project's code has touched it.
    - if: steps.plan.outputs.key != '' && steps.cache.outputs.cache-hit != 'true'
      uses: actions/cache/save@v6
      with:
        key: ${{ steps.plan.outputs.key }}
        path: ${{ steps.plan.outputs.path }}
    - id: homeboy
      shell: bash
      run: exec bash "$GITHUB_ACTION_PATH/run.sh"
      env:
        GITHUB_TOKEN: ${{ github.token }}
        HOMEBOY_ACTION_REPOSITORY: ${{ github.action_repository }}
        HOMEBOY_ACTION_REF: ${{ github.action_ref }}
        HOMEBOY_MATRIX: ${{ toJSON(matrix) }}
        INPUT_COMPONENT: ${{ inputs.component }}
        INPUT_PATH: ${{ inputs.path }}
        INPUT_EXTENSIONS: ${{ inputs.extensions }}
        INPUT_EXTENSION: ${{ inputs.extension }}
        INPUT_EXTENSION_SOURCE: ${{ inputs.extension-source }}
        INPUT_COMMANDS: ${{ inputs.commands }}
        INPUT_ARGS: ${{ inputs.args }}
        INPUT_VERSION: ${{ inputs.version }}
        INPUT_BINARY_PATH: ${{ inputs.binary-path }}
        INPUT_SOURCE: ${{ inputs.source }}
        INPUT_SCOPE: ${{ inputs.scope }}
        INPUT_APP_TOKEN: ${{ inputs.app-token }}
        INPUT_COMMENT_KEY: ${{ inputs.comment-key }}
        INPUT_COMMENT_SECTION_KEY: ${{ inputs.comment-section-key }}
        INPUT_COMMENT_SECTION_TITLE: ${{ inputs.comment-section-title }}
        INPUT_RELEASE_BRANCH: ${{ inputs.release-branch }}
        INPUT_RELEASE_DRY_RUN: ${{ inputs.release-dry-run }}
        INPUT_PUBLISH: ${{ inputs.publish }}
        INPUT_SSH_KEY: ${{ inputs.ssh-key }}
        INPUT_KNOWN_HOSTS: ${{ inputs.known-hosts }}
        INPUT_AUTOFIX: ${{ inputs.autofix }}
        INPUT_AUTOFIX_OPEN_PR: ${{ inputs.autofix-open-pr }}
        INPUT_AUTO_ISSUE: ${{ inputs.auto-issue }}
        INPUT_AUTOFIX_MODE: ${{ inputs.autofix-mode }}
        INPUT_AUTOFIX_COMMANDS: ${{ inputs.autofix-commands }}
        INPUT_AUTOFIX_LABEL: ${{ inputs.autofix-label }}
        INPUT_AUTOFIX_MAX_COMMITS: ${{ inputs.autofix-max-commits }}
        INPUT_SETTINGS: ${{ inputs.settings }}
        INPUT_LINT_CHANGED_ONLY: ${{ inputs.lint-changed-only }}
        INPUT_TEST_SCOPE: ${{ inputs.test-scope }}
        INPUT_RELEASE_SKIP_CHANGELOG: ${{ inputs.release-skip-changelog }}
        INPUT_RUST_TOOLCHAIN: ${{ inputs.rust-toolchain }}
