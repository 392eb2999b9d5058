# shellcheck shell=bash
# Boots a kernel under QEMU, with a folder of the host as its read-only root.
# Source it from the top of the checkout.
PATH=$PATH:/usr/sbin:/sbin

# Usage: make_initramfs FOLDER ROOT RELEASE COMMAND..., where ROOT has the
# kernel's modules and a static busybox. FOLDER.cpio then holds what it takes to
# mount the guest's root and run COMMAND in it.
make_initramfs() {
  local folder=$1 root=$2 release=$3 order module
  rm -rf "$folder"
  mkdir -p "$folder"/{host,modules}
  modprobe -d "$root" -S "$release" --show-depends -a virtio_pci 9pnet_virtio 9p |
    awk '$1 == "insmod" && !seen[$2]++ { printf "%02d %s\n", NR, $2 }' |
    while read -r order module; do
      xz -dcf "$module" >"$folder/modules/$order.ko"
    done
  cp "$root/bin/busybox" tests/kernel/init "$folder"
  printf '%s\n' "${@:4}" >"$folder/command"
  (cd "$folder" && find . | cpio --quiet -o -H newc) >"$folder.cpio"
}

# Usage: boot ROOT LOG QEMU ARGUMENT... Succeeds if the guest's command does.
boot() {
  timeout 900 "${@:3}" -accel tcg -nic none -nodefaults -display none \
    -serial stdio -no-reboot \
    -virtfs "local,path=$1,mount_tag=host,security_model=none,readonly=on,multidevs=remap" \
    </dev/null | stdbuf -oL tr -d '\r' | tee "$2"
  grep -qx 'guest exit status 0' "$2"
}
