#!/usr/bin/env bash
# Makes and checks the Debian packages "here" or for "arm64". `./run package` builds build/ first.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=scripts/packages.sh
source scripts/packages.sh

umask 022
version=$(build/bin/tocsind --version | grep -o '[0-9][0-9.]*')
own_architecture=$(dpkg --print-architecture)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# The packages that hold the libraries of a program built here. Debian names them alike on arm64.
libraries_of() {
  mkdir -p "$scratch/debian/any/DEBIAN"
  touch "$scratch/debian/control"
  cp "build/bin/$1" "$scratch/debian/any"
  (cd "$scratch" && dpkg-shlibdeps -O --warnings=0 "debian/any/$1") | sed 's/^shlibs:Depends=//'
}

# tocsin loads these on first use, so dpkg-shlibdeps cannot see them.
gis_libraries() {
  dpkg-query -W -f '${Depends}\n' libgdal-dev libnetcdf-dev | grep -oE 'lib(gdal|netcdf)[0-9]+' | paste -sd,
}

add_documents() {
  local package=$2 folder=$1/usr/share/doc/$2
  install -Dm644 -t "$folder" deploy/debian/copyright
  printf '%s (%s) stable; urgency=medium\n\n  * Tocsin %s.\n\n -- %s  %s\n' "$package" "$version" "$version" \
    "$(sed -n 's/^Maintainer: //p' "deploy/debian/$package/control")" \
    "$(date -Rur build/bin/tocsind)" | gzip -9n >"$folder/changelog.gz"
}

# add_manual ROOT PROGRAM SECTION SUMMARY
add_manual() {
  local root=$1 program=$2 section=$3
  mkdir -p "$root/usr/share/man/man$section"
  help2man --no-info --section="$section" --name="$4" --version-string="$version" "$program" |
    gzip -9n >"$root/usr/share/man/man$section/${program##*/}.$section.gz"
}

# seal ROOT PACKAGE ARCHITECTURE PROGRAM
seal() {
  local root=$1 package=$2 file=build/$2_${version}_$3.deb
  cp -r "deploy/debian/$package" "$root/DEBIAN"
  chmod -R u=rwX,go=rX "$root"
  gis=$(gis_libraries) version=$version architecture=$3 libraries=$(libraries_of "$4") size=$(du -sk "$root" | cut -f1) \
    perl -pi -e 's/@(\w+)@/$ENV{$1}/g' "$root/DEBIAN/control"
  (cd "$root" && find -- * -type f ! -path 'DEBIAN/*' ! -path 'etc/*' -exec md5sum {} +) >"$root/DEBIAN/md5sums"
  dpkg-deb --root-owner-group --build "$root" "$file" >/dev/null
  lintian --allow-root --fail-on error "$file" >&2
  echo "$file"
}

# pack_station BUILD ARCHITECTURE
pack_station() {
  local root=$scratch/station-$2
  DESTDIR=$root cmake --install "$1" --prefix /usr --strip --component station >/dev/null
  mkdir -p "$root/etc/tocsin" "$root/lib/systemd/system"
  mv "$root/usr/share/tocsin/station.toml" "$root/etc/tocsin"
  mv "$root/usr/share/tocsin/tocsind.service" "$root/lib/systemd/system"
  sed "s|/usr/bin/tocsind|$root&|" "$root/lib/systemd/system/tocsind.service" >"$scratch/tocsind.service"
  systemd-analyze verify --man=no "$scratch/tocsind.service"
  add_documents "$root" tocsin-station
  add_manual "$root" build/bin/tocsind 8 "dam-break early-warning station"
  seal "$root" tocsin-station "$2" tocsind
}

pack_tool() {
  local root=$scratch/tool
  DESTDIR=$root cmake --install build --prefix /usr --strip --component tool >/dev/null
  add_documents "$root" tocsin
  add_manual "$root" build/bin/tocsin 1 "dam-break flood forecasts and early warning"
  add_manual "$root" deploy/tocsin-certificate 1 "issue certificates for a broker and its clients"
  cp -r README.md docs "$root/usr/share/doc/tocsin"
  seal "$root" tocsin "$own_architecture" tocsin
}

cross_build_station() {
  local sysroot
  sysroot=${XDG_CACHE_HOME:-$HOME/.cache}/tocsin/arm64-sysroot-$(packages_for libraries | md5sum | cut -c1-8)
  install_for arm64
  [[ -d $sysroot ]] || scripts/arm64-sysroot.sh "$sysroot"
  cmake --preset arm64-station -DCMAKE_SYSROOT="$sysroot" ${CI:+-DTOCSIN_WERROR=ON} \
    -DProtobuf_PROTOC_EXECUTABLE="$(command -v protoc)"
  cmake --build build-arm64-station -j "$(getconf _NPROCESSORS_ONLN)" --target tocsind
  qemu-aarch64 -cpu cortex-a72 -L "$sysroot" build-arm64-station/bin/tocsind --version
}

for target in "$@"; do
  if [[ $target == here ]]; then
    pack_station build "$own_architecture"
    pack_tool
  elif [[ $target != arm64 ]]; then
    echo "There are packages for here and for arm64, and none for $target." >&2
    exit 2
  elif [[ $own_architecture == arm64 ]]; then
    pack_station build arm64
  else
    cross_build_station >&2
    pack_station build-arm64-station arm64
  fi
done
