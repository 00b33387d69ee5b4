#!/usr/bin/env bash
# Unpacks Kokkos from Debian's `trilinos` source package into the folder $1.
# Debian's binary Kokkos has no threads. This needs no root and leaves apt's own lists alone.
set -euo pipefail
# shellcheck source=scripts/private-apt.sh
source "$(dirname "$0")/private-apt.sh"

target=$1
mkdir -p "$(dirname "$target")"
scratch=$(mktemp -d "$target.XXXXXX")
trap 'rm -rf "$scratch"' EXIT
mkdir -p "$scratch"/{sources,kokkos}

# The machine's own sources, asked for source packages in place of binaries.
shopt -s nullglob
for list in /etc/apt/sources.lis[t] /etc/apt/sources.list.d/*.list; do
  sed -n 's/^[[:space:]]*deb[[:space:]]/deb-src /p' "$list" >>"$scratch/sources/all.list"
done
for list in /etc/apt/sources.list.d/*.sources; do
  sed 's/^Types:.*/Types: deb-src/' "$list" >"$scratch/sources/$(basename "$list")"
done
source_apt() {
  private_apt "$scratch" -o Dir::Etc::SourceList=/dev/null -o Dir::Etc::SourceParts="$scratch/sources" "$@"
}

cd "$scratch"
# Third-party repositories often have no source index; only the download below has to work.
source_apt update 2>update.log || true
source_apt source --download-only trilinos >&2 || {
  cat update.log >&2
  exit 1
}
tar -xf trilinos_*.orig.tar.* -C kokkos --strip-components=3 \
  --wildcards --no-wildcards-match-slash '*/packages/kokkos'

# CUDA 13 names the target of a prefetch by a cudaMemLocation.
sed -i '/cudaMemPrefetchAsync(ptr, bytes, space.cuda_device(),/{N;s/.*/#if CUDART_VERSION >= 13000\
    CUDA_SAFE_CALL(cudaMemPrefetchAsync(ptr, bytes, cudaMemLocation{cudaMemLocationTypeDevice, space.cuda_device()}, 0, space.cuda_stream()));\
#else\
&\
#endif/}' kokkos/core/src/Cuda/Kokkos_CudaSpace.cpp

mv kokkos "$target"
