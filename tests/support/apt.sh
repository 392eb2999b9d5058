# shellcheck shell=bash
# Fetches Debian packages of any architecture and unpacks them in a folder. apt
# gets a state of its own, so the host's packages and architectures stay as
# they are.

# Usage: apt_begin ARCH FOLDER [RELEASE], where FOLDER is absolute. Another
# release than the host's comes from the host's own mirror.
apt_begin() {
  apt_dir=$2
  rm -rf "$apt_dir"
  mkdir -p "$apt_dir"/{lists,archives}/partial
  touch "$apt_dir/status"
  apt_options=(-qq
    -o "APT::Architecture=$1" -o "APT::Architectures=$1"
    -o "APT::Sandbox::User=$(id -un)" -o Acquire::Languages=none
    -o "Dir::State=$apt_dir" -o "Dir::State::status=$apt_dir/status"
    -o "Dir::Cache=$apt_dir" -o Debug::NoLocking=true)
  apt-get "${apt_options[@]}" update
  [[ ${3-} ]] || return 0

  # shellcheck disable=SC2016 # apt expands it.
  apt-get "${apt_options[@]}" indextargets --format 'deb $(REPO_URI) '"$3 main" \
    'Label: Debian' | sed -n 1p >"$apt_dir/sources.list"
  apt_options+=(-o "Dir::Etc::SourceList=$apt_dir/sources.list"
    -o Dir::Etc::SourceParts=/dev/null)
  apt-get "${apt_options[@]}" update
}

apt_fetch_with_dependencies() {
  apt-get "${apt_options[@]}" install --download-only --no-install-recommends "$@"
}

apt_fetch() {
  env -C "$apt_dir/archives" apt-get "${apt_options[@]}" download "$@"
}

# Usage: apt_unpack ROOT. ROOT appears only once it is complete.
apt_unpack() {
  local package
  for package in "$apt_dir"/archives/*.deb; do
    dpkg-deb --extract "$package" "$apt_dir/root"
  done
  rm -rf "$1"
  mv "$apt_dir/root" "$1"
  rm -rf "$apt_dir"
}

# Usage: apt_dependency PACKAGE PREFIX. Prints the dependency whose name starts so.
apt_dependency() {
  apt-cache "${apt_options[@]}" depends "$1" | sed -n "s/.*Depends: \($2.*\)/\1/p" | sed -n 1p
}
