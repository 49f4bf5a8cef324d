name: Preview
on:
  pull_request_target:
  issue_comment:
jobs:
  describe:
    runs-on: ubuntu-latest
    outputs:
      branch: ${{ steps.info.outputs.branch }}
      day: ${{ steps.info.outputs.day }}
    steps:
      - id: info
        run: |
          echo "branch=$GITHUB_HEAD_REF" >> "$GITHUB_OUTPUT"
          echo "day=$(date +%F)" >> "$GITHUB_OUTPUT"
  deploy:
    needs: describe
    strategy:
      matrix:
        os: [ubuntu-latest, windows-latest]
        flavour: [lite, full]
    runs-on: ${{ matrix.os }}
    steps:
      - run: ./deploy -Flavour ${{ matrix.flavour }} -Day ${{ needs.describe.outputs.day }}
      - run: ./deploy -Slot '${{ needs.describe.outputs.branch }}'
      - shell: pwsh
        env:
          COMMENT: ${{ github.event.comment.body }}
        run: Invoke-Expression "./Test-Preview.ps1 $env:COMMENT"
