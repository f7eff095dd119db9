#!/bin/sh
# Makes sure of what pip cannot install: a C compiler, Python's headers and Qt's system libraries.
# Installs them with apt where that is possible, and elsewhere names what is missing.
set -eu
python=${1:-python3}
PATH=$PATH:/sbin:/usr/sbin
missing=
packages=

need() { # what is missing, and the Debian package that has it
    missing="$missing $1"
    packages="$packages $2"
}

if ! "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
    echo "Bitloupe needs Python 3.11 or later. Name one, as in: make PYTHON=python3.12" >&2
    exit 1
fi
version=$("$python" -c 'import sysconfig; print(sysconfig.get_python_version())')
include=$("$python" -c 'import sysconfig; print(sysconfig.get_path("include"))')
command -v "${CC:-cc}" >/dev/null || need "a-C-compiler" build-essential
[ -f "$include/Python.h" ] || need Python.h "python$version-dev"
"$python" -c 'import ensurepip' 2>/dev/null || need ensurepip "python$version-venv"

if [ "$(uname)" = Linux ]; then
    libraries=$(ldconfig -p 2>/dev/null || true)
    while read -r library package; do
        case $libraries in
        *"$library "*) ;;
        *) need "$library" "$package" ;;
        esac
    done <<LIST
libdbus-1.so.3 libdbus-1-3
libEGL.so.1 libegl1
libfontconfig.so.1 libfontconfig1
libGL.so.1 libgl1
libglib-2.0.so.0 libglib2.0-0
libX11-xcb.so.1 libx11-xcb1
libxcb-cursor.so.0 libxcb-cursor0
libxcb-icccm.so.4 libxcb-icccm4
libxcb-image.so.0 libxcb-image0
libxcb-keysyms.so.1 libxcb-keysyms1
libxcb-randr.so.0 libxcb-randr0
libxcb-render-util.so.0 libxcb-render-util0
libxcb-shape.so.0 libxcb-shape0
libxcb-sync.so.1 libxcb-sync1
libxcb-xfixes.so.0 libxcb-xfixes0
libxkbcommon-x11.so.0 libxkbcommon-x11-0
LIST
fi

[ -n "$missing" ] || exit 0
echo "Missing:$missing" >&2
sudo=
[ "$(id -u)" = 0 ] || sudo=sudo
if ! command -v apt-get >/dev/null || ! command -v "${sudo:-true}" >/dev/null; then
    echo "Install these and run make again. On Debian the packages are:$packages" >&2
    exit 1
fi
echo "Installing them with: ${sudo:+sudo }apt-get install$packages" >&2
$sudo apt-get update -qq
# shellcheck disable=SC2086
$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $packages
