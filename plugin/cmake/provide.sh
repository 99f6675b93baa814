#!/bin/sh
# usage: provide.sh build|test|lint|package|fuzz|bench
# On Debian 12, installs the packages for that job that are missing. Elsewhere, says what to provide.
set -eu

case "$1" in
  build)
    packages="g++ make cmake ninja-build mold openmpi-bin libdeal.ii-dev libeigen3-dev libmumps-dev libgmsh-dev
      libopenblas-dev libmuparser-dev libtomlplusplus-dev libcli11-dev libfmt-dev nlohmann-json3-dev libgtest-dev
      libgmock-dev libdxflib-dev"
    needs="a C++20 compiler, CMake 3.22, Ninja, Open MPI, deal.II 9.4 with MPI and Trilinos (set DEAL_II_DIR),
Eigen 3.4, MUMPS, Gmsh, OpenBLAS, muparser, toml++, dxflib, CLI11, fmt, nlohmann-json and GoogleTest"
    ;;
  test)
    packages="chromium locales"
    needs="Chromium, in which a test opens the report, and the sources of the locale de_DE"
    ;;
  lint)
    packages="clang-format clang-tidy-14 libclang-14-dev llvm-14-dev python3-venv ca-certificates"
    needs="clang-format 14, clang-tidy 14 with the headers of Clang and LLVM, and Python 3 with venv"
    ;;
  package)
    packages="dpkg-dev file"
    needs="dpkg-shlibdeps and file"
    ;;
  fuzz)
    packages="clang libclang-rt-dev llvm"
    needs="clang with libFuzzer and the sanitizers"
    ;;
  bench)
    packages="python3-getfem python3-numpy python3-venv ca-certificates"
    needs="Python 3 with venv, NumPy and GetFEM"
    ;;
  *)
    echo "usage: $0 build|test|lint|package|fuzz|bench" >&2
    exit 2
    ;;
esac

system=$(test -r /etc/os-release && . /etc/os-release && echo "${ID:-} ${VERSION_ID:-}" || true)
if [ "$system" != "debian 12" ]; then
  echo "This is not Debian 12, so nothing is installed for you. Please provide $needs."
  echo "Their Debian packages are:" $packages
  exit 0
fi

missing=
for package in $packages; do
  dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed || missing="$missing $package"
done
[ -n "$missing" ] || exit 0

echo "Installing the missing packages:$missing"
sudo=
if [ "$(id -u)" -ne 0 ]; then
  sudo=sudo
  if ! command -v sudo >/dev/null; then
    echo "There is no sudo here. As root, run: apt-get update && apt-get install --no-install-recommends$missing" >&2
    exit 1
  fi
fi
$sudo apt-get update -q
$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -q -y --no-install-recommends $missing
