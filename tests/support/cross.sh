# shellcheck shell=bash
# Cross-builds against a sysroot of unpacked Debian packages.

# Usage: make_links_relative SYSROOT. Absolute ones would lead out of it.
make_links_relative() {
  local target link
  find "$1" -type l -lname '/*' -printf '%l\0%p\0' |
    while read -rd '' target && read -rd '' link; do
      ln -sfn "$(realpath -ms --relative-to="${link%/*}" "$1$target")" "$link"
    done
}

# Usage: write_cross_file TRIPLET SYSROOT. Prints meson's cross file.
write_cross_file() {
  local cpu=${1%%-*}
  cat <<END
[binaries]
c = ['$1-gcc', '--sysroot=$2']
ar = '$1-ar'
strip = '$1-strip'
pkgconfig = 'pkg-config'
exe_wrapper = ['qemu-$cpu', '-L', '$2']

[properties]
sys_root = '$2'
pkg_config_libdir = ['$2/usr/lib/$1/pkgconfig', '$2/usr/share/pkgconfig']

[host_machine]
system = 'linux'
cpu_family = '$cpu'
cpu = '$cpu'
endian = 'little'
END
}
