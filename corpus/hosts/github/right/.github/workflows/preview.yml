name: Preview
on:
  pull_request_target:
  issue_comment:
jobs:
  describe:
    runs-on: ubuntu-latest
    outputs:
      day: ${{ steps.info.outputs.day }}
    steps:
      - id: info
        run: echo "day=$(date +%F)" >> "$GITHUB_OUTPUT"
  deploy:
    needs: describe
    strategy:
      matrix:
        os: [ubuntu-latest, windows-latest]
        flavour: [lite, full]
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: pwsh
    steps:
      - run: ./deploy -Flavour ${{ matrix.flavour }} -Day ${{ needs.describe.outputs.day }}
      - run: ./deploy -Slot $env:GITHUB_HEAD_REF -Number ${{ github.event.number }}
      - env:
          COMMENT: ${{ github.event.comment.body }}
        run: ./Test-Preview.ps1 -Filter $env:COMMENT
