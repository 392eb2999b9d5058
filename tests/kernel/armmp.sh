# shellcheck shell=bash
# Debian's 32-bit ARM kernels, unpacked in build-arm/ for tests/kernel/lint and
# tests/kernel/arm. Source it from the top of the checkout.
# shellcheck source=tests/support/apt.sh
source tests/support/apt.sh
# shellcheck source=tests/kernel/manual.sh
source tests/kernel/manual.sh
PATH=$PATH:/usr/sbin:/sbin

work=$PWD/build-arm
# Each series, and the metapackage that leads to its latest image.
declare -A metapackages=([6.1]=linux-image-armmp [6.12]=linux-image-6.12-armmp)
all_series=("${!metapackages[@]}")
page=$PWD/docs/camera-ports.md

# Shows a command's output only if it fails.
quietly() {
  local output
  output=$("$@" 2>&1) || {
    printf '%s\nFAIL: %s\n' "$output" "$*" >&2
    return 1
  }
}

from_manual() {
  manual "$page" "$1"
}

# Usage: compile_dts DTB [DTC-OPTION...], with the source on standard input.
compile_dts() {
  cpp -nostdinc -undef -x assembler-with-cpp | dtc -q -I dts -O dtb -o "$@"
}

# Usage: apply_overlay SOURCE DTB. Changes DTB with the manual's two commands.
apply_overlay() {
  local folder=$work/overlay
  rm -rf "$folder"
  mkdir -p "$folder"
  cp "$1" "$folder/decoder.dtso"
  cp "$2" "$folder/board.dtb"
  env -C "$folder" bash -ec "$(from_manual 'dtc '); $(from_manual fdtoverlay)"
  cp "$folder/board-decoder.dtb" "$2"
}

# Usage: for_each_kernel COMMAND, which gets the series. They run side by side.
for_each_kernel() {
  local series pid pids=() status=0
  for series in "${all_series[@]}"; do
    "$1" "$series" &
    pids+=($!)
  done
  for pid in "${pids[@]}"; do
    wait "$pid" || status=1
  done
  return $status
}

# Usage: release_of SERIES, as uname -r prints it.
release_of() {
  local image=("$work/$1"/armhf/boot/vmlinuz-*)
  echo "${image[0]##*/vmlinuz-}"
}

# Usage: extract_sources SERIES PACKAGE. Only what the tests read is written.
extract_sources() {
  mkdir -p "$work/$1/source"
  dpkg-deb --fsys-tarfile "$2" | tar -xO "./usr/src/linux-source-$1.tar.xz" |
    tar -xJ -C "$work/$1/source" --strip-components=1 --wildcards \
      '*/drivers/media/platform/renesas/rcar-vin' \
      '*/drivers/media/platform/sunxi/sun6i-csi' \
      '*/Documentation/devicetree/bindings/media/video-interfaces.yaml' \
      '*/arch/arm/boot/dts/*r8a7791*' \
      '*/scripts/'{checkpatch.pl,spelling.txt,const_structs.checkpatch}
}

# The headers get this machine's build tools. Its modpost misreads the device
# tables of 32-bit modules, so that one tool is ARM's, run by qemu-arm.
adapt_headers() {
  local root=$work/$1/armhf host=$work/$1/host modpost
  modpost=$(cd "$root" && echo usr/lib/linux-kbuild-*/scripts/mod/modpost)
  mv "$root/$modpost.real-lsb-32" "$root/modpost"
  cp -a "$host/usr/lib" "$root/usr"
  printf '#!/bin/sh\nexec qemu-arm -L /usr/arm-linux-gnueabihf "%s" "$@"\n' \
    "$root/modpost" >"$root/$modpost.real-lsb-32"
  sed -i "s| /usr/src| $root/usr/src|" "$root"/usr/src/linux-headers-*-armmp/Makefile
}

# Usage: fetch_kernel SERIES
fetch_kernel() {
  local folder=$work/$1 image release kbuild
  [[ ! -f $folder/complete ]] || return 0
  rm -rf "$folder"

  apt_begin armhf "$folder/apt"
  image=$(apt_dependency "${metapackages[$1]}" linux-image-)
  release=${image#linux-image-}
  kbuild=$(apt_dependency "linux-headers-$release" linux-kbuild-)
  apt_fetch "linux-source-$1"
  extract_sources "$1" "$folder"/apt/archives/linux-source-*.deb
  rm "$folder"/apt/archives/linux-source-*.deb
  apt_fetch "$image" "$kbuild" "linux-headers-$release" "linux-headers-${release%armmp}common"
  apt_unpack "$folder/armhf"

  apt_begin "$(dpkg --print-architecture)" "$folder/apt"
  apt_fetch "$kbuild"
  apt_unpack "$folder/host"
  adapt_headers "$1"
  touch "$folder/complete"
}
