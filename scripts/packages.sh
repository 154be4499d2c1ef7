#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-or-later
#
# Install the Debian packages that the named jobs need and the machine lacks.
set -eu

packages_for() {
    case $1 in
    build)
        echo build-essential bzip2 debian-archive-keyring dpkg-dev gnu-efi \
            libfdt-dev libglib2.0-dev libgnutls28-dev libgtk-3-dev \
            libncurses-dev libpixman-1-dev libpng-dev libsdl2-dev \
            libseccomp-dev libslirp-dev libyuv-dev ninja-build patch pkgconf \
            python3 python3-pip python3-setuptools python3-venv python3-wheel \
            xz-utils zlib1g-dev
        ;;
    test)
        echo ffmpeg git gstreamer1.0-plugins-base gstreamer1.0-plugins-good \
            gstreamer1.0-tools gdb libdrm-dev man-db python3-numpy \
            python3-pil python3-pytest python3-pytest-xdist tmux xvfb
        ;;
    bios-test)
        echo grub-common grub-pc-bin mtools syslinux syslinux-common
        echo grub-efi-amd64-bin ovmf
        ;;
    lint)
        echo cppcheck flake8 mypy perl python3-sphinx shellcheck
        ;;
    sanitize)
        echo clang libclang-rt-dev llvm
        ;;
    fresh)
        echo debian-archive-keyring git mmdebstrap python3
        ;;
    dkms)
        echo e2fsprogs mmdebstrap
        ;;
    ports)
        echo gcc-mingw-w64-x86-64-win32 libvirt-clients \
            libvirt-daemon-driver-qemu libxml2-utils libz-mingw-w64-dev
        ;;
    video)
        echo ffmpeg
        ;;
    *)
        echo "packages.sh: unknown job '$1'" >&2
        exit 2
        ;;
    esac
}

is_installed() {
    dpkg-query -W -f '${db:Status-Status}\n' "$1" 2>/dev/null |
        grep -qx installed
}

# Elsewhere the user installs them, and the job names the tool that it misses.
command -v dpkg-query >/dev/null && command -v apt-get >/dev/null || exit 0

missing=
for job in "$@"; do
    for package in $(packages_for "$job"); do
        is_installed "$package" || missing="$missing $package"
    done
done
[ -n "$missing" ] || exit 0

echo "These packages are missing:$missing"
sudo=
if [ "$(id -u)" != 0 ]; then
    if ! command -v sudo >/dev/null; then
        echo "error: sudo is not installed. As root, run:" >&2
        echo "  apt-get install$missing" >&2
        exit 1
    fi
    echo "Installing them with sudo, which may ask for your password."
    sudo=sudo
fi

$sudo apt-get -q update || echo "warning: using the old package lists" >&2
# shellcheck disable=SC2086 # one word per package
if ! $sudo env DEBIAN_FRONTEND=noninteractive \
    apt-get -q -y install --no-install-recommends $missing; then
    echo "error: the packages were not installed. As root, run:" >&2
    echo "  apt-get install$missing" >&2
    exit 1
fi
