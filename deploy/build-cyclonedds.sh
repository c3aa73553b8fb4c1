#!/usr/bin/env bash
# Builds Cyclone DDS's Python binding against the system's library, where it has no wheel (arm64).
# Usage: build-cyclonedds.sh PYTHON [WHEEL_FOLDER]. With a folder, it leaves a wheel there instead
# of installing it.
set -euo pipefail

python=${1:?usage: build-cyclonedds.sh PYTHON [WHEEL_FOLDER]}
needs() {
    echo "Building cyclonedds needs: sudo apt install cyclonedds-dev gcc python3-dev" >&2
    exit 1
}
command -v gcc > /dev/null || needs
libraries=/usr/lib/$(gcc -print-multiarch)
[[ -e $libraries/pkgconfig/CycloneDDS.pc ]] || needs

# The binding must have the library's version, and expects it in one folder, without multiarch.
version=$(sed -n 's/^Version: *//p' "$libraries/pkgconfig/CycloneDDS.pc")
home=$(mktemp -d)
trap 'rm -r "$home"' EXIT
mkdir "$home/bin"
ln -s /usr/include "$home/include"
ln -s "$libraries" "$home/lib"

action=(install)
if (($# > 1)); then action=(wheel --wheel-dir "$2"); fi
CYCLONEDDS_HOME=$home "$python" -m pip "${action[@]}" --disable-pip-version-check \
    --no-cache-dir --no-deps --no-binary cyclonedds "cyclonedds==$version"
