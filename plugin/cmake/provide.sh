#!/bin/sh
# usage: provide.sh build|python|test|lint|package|fuzz|bench
# Installs the packages for that job that are missing, as far as apt has them, and says what else to provide.
set -eu

case "$1" in
  build)
    packages="g++ make cmake ninja-build mold openmpi-bin libdeal.ii-dev libeigen3-dev libmumps-dev libgmsh-dev
      libopenblas-dev libmuparser-dev libtomlplusplus-dev libcli11-dev libfmt-dev nlohmann-json3-dev libgtest-dev
      libgmock-dev libdxflib-dev libsuitesparse-dev"
    needs="a C++20 compiler, CMake 3.22, Ninja, Open MPI, deal.II 9.4 or later with MPI and Trilinos (set
DEAL_II_DIR), Eigen 3.4, MUMPS, CHOLMOD, Gmsh, OpenBLAS, muparser, toml++, dxflib, CLI11, fmt, nlohmann-json and GoogleTest"
    ;;
  python)
    packages="python3-dev python3-numpy pybind11-dev"
    needs="Python 3.10 or later with its headers, NumPy and pybind11"
    ;;
  test)
    packages="chromium locales python3-mpi4py python3-matplotlib"
    needs="mpi4py, Matplotlib, Chromium, in which a test opens the report, and the sources of the locale de_DE"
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
    echo "usage: $0 build|python|test|lint|package|fuzz|bench" >&2
    exit 2
    ;;
esac

if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
  echo "This system has no apt, so nothing is installed for you. Please provide $needs."
  echo "Their Debian packages are:" $packages
  exit 0
fi

missing=
for package in $packages; do
  # A deal.II of the user's own takes the place of the system's.
  [ "$package" != libdeal.ii-dev ] || [ -z "${DEAL_II_DIR:-}" ] || continue
  dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed || missing="$missing $package"
done
[ -n "$missing" ] || exit 0

as_root() {
  if [ "$(id -u)" -eq 0 ]; then
    "$@"
  elif command -v sudo >/dev/null; then
    sudo "$@"
  else
    echo "There is no sudo here. As root, run: apt-get update && apt-get install --no-install-recommends$missing" >&2
    exit 1
  fi
}

# Parts the missing packages into those that apt offers, in a version that will do, and the others.
ask_apt() {
  offered= lacking=
  for package in $missing; do
    version=$(LC_ALL=C apt-cache policy "$package" | sed -n 's/^ *Candidate: \([0-9]\)/\1/p' | head -n 1)
    [ "$package" = libdeal.ii-dev ] && least=9.4 || least=0~
    if [ -n "$version" ] && dpkg --compare-versions "$version" ge $least; then
      offered="$offered $package"
    else
      lacking="$lacking $package"
    fi
  done
}

# Where apt has lists and nothing to offer, do not ask for a password at every build.
ask_apt
if [ -n "$offered" ] || [ -z "$(apt-get indextargets 'Created-By: Packages')" ]; then
  echo "Looking for the missing packages:$missing"
  as_root apt-get update -q
  ask_apt
fi
[ -z "$offered" ] || as_root env DEBIAN_FRONTEND=noninteractive apt-get install -q -y --no-install-recommends $offered
[ -z "$lacking" ] || echo "apt has no suitable version of:$lacking. Please provide that yourself. This job needs $needs."
