image: Visual Studio 2022
environment:
  matrix:
    - SUITE: Unit
    - SUITE: Integration
test_script:
  - ps: $tag = $env:APPVEYOR_REPO_TAG_NAME
  - ps: ./Test.ps1 -Suite $env:SUITE -Version $tag
