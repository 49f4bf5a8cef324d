.windows:
  tags: [saas-windows-medium-amd64]
  variables:
    PACKAGE: ledger-$CI_COMMIT_REF_NAME

pack:
  extends: .windows
  script:
    - Invoke-Expression "nuget pack -Properties id=$PACKAGE"

announce:
  image: ubuntu:24.04
  script:
    - pwsh -Command "./Announce.ps1 '$CI_COMMIT_MESSAGE'"
