#!/usr/bin/env bash
set -euo pipefail

toast() {
  powershell.exe -NoProfile -Command "New-BurntToastNotification -Text '$1'"
}

toast 'Starting'
git log -1 --format=%s | while read -r subject; do
  toast "Built $subject"
done
