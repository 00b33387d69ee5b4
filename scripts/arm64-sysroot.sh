#!/usr/bin/env bash
# Unpacks Debian's arm64 builds of the libraries that Tocsin links into the folder $1.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=scripts/packages.sh
source scripts/packages.sh
# shellcheck source=scripts/private-apt.sh
source scripts/private-apt.sh

target=$1
mkdir -p "$(dirname "$target")"
scratch=$(mktemp -d "$target.XXXXXX")
trap 'rm -rf "$scratch"' EXIT
mkdir "$scratch/root"
touch "$scratch/status"

arm64_apt() {
  private_apt "$scratch" -o APT::Architecture=arm64 -o APT::Architectures=arm64 \
    -o Dir::State::status="$scratch/status" -o Debug::NoLocking=true "$@"
}
read -ra libraries < <(packages_for libraries)
arm64_apt update >&2 || true # third-party repositories may lack arm64
arm64_apt install --download-only --no-install-recommends --yes libgomp1 "${libraries[@]}" >&2
for package in "$scratch"/cache/archives/*.deb; do dpkg-deb --extract "$package" "$scratch/root"; done

# An absolute link would lead out to this machine's own libraries.
find "$scratch/root" -type l -lname '/*' -print0 | while read -rd '' link; do
  ln -sfnr "$scratch/root$(readlink "$link")" "$link"
done
mv "$scratch/root" "$target"
