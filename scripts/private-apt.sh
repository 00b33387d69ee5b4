# shellcheck shell=bash
# An apt that keeps its lists and downloads in a folder of its own, and so needs no root.

# private_apt FOLDER ARGUMENT...
private_apt() {
  local home=$1
  shift
  mkdir -p "$home"/{lists,cache/archives}/partial
  apt-get -qq -o Dir::State::Lists="$home/lists" -o Dir::Cache="$home/cache" \
    -o APT::Sandbox::User="$(id -un)" -o Acquire::Retries=3 "$@"
}
