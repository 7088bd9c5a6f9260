#!/usr/bin/env bash
# Remakes docs/pictures from a real window. Needs Xvfb, and the test extra installed.
set -euo pipefail
cd "$(dirname "$0")/.."
all=${STANDRIG_PICTURES:-$(mktemp -d)}
mkdir -p "$all" docs/pictures
STANDRIG_PICTURES=$all QT_QPA_PLATFORM=xcb xvfb-run -a -s "-screen 0 1366x768x24" python3 -m pytest -q tests/gui/test_screens.py
cp "$all"/{en-run-0,ru-review-cavitation,en-run-sim-hand-valved,ru-run-sim-hand-valved}.png docs/pictures
echo "Every screen is in $all"
