#!/usr/bin/env bash
set -euo pipefail

toast() {
  TEXT=$1 WSLENV=TEXT powershell.exe -NoProfile -Command 'New-BurntToastNotification -Text $env:TEXT'
}

seconds=${1:-5}
[[ $seconds =~ ^[0-9]+$ ]] || exit 2
powershell.exe -NoProfile -Command "Start-Sleep $seconds"
git log -1 --format=%s | while read -r subject; do
  toast "Built $subject"
done
