# shellcheck shell=bash
# What the install checks share. They start in an empty folder, $work, with a
# clone of the checkout's last commit in it.
set -euo pipefail

checkout=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
"$checkout/scripts/setup" build demo install

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
git clone -q "file://$checkout" akdec

fail() {
  echo "FAIL: $*" >&2
  exit 1
}

# Shows a command's output only if it fails.
quietly() {
  "$@" >"$work/log" 2>&1 || {
    cat "$work/log" >&2
    fail "$*"
  }
}

# Usage: expect PATTERN, on the output of the last quiet command.
expect() {
  grep -qE -- "$1" "$work/log" || {
    cat "$work/log" >&2
    fail "expected '$1'"
  }
}

# Runs the plugin from the files under ROOT, as they would lie under /. It must
# be in the folder that the system's GStreamer searches.
check_installed() {
  local root=$1 element
  rm -rf akdec registry frame.png
  unset GST_PLUGIN_PATH
  GST_PLUGIN_PATH_1_0=$root$(pkg-config --variable=pluginsdir gstreamer-1.0)
  export GST_PLUGIN_PATH_1_0 GST_REGISTRY_1_0=$work/registry

  quietly gst-inspect-1.0 akdec
  expect "Filename +$GST_PLUGIN_PATH_1_0/libgstakdec.so"
  for element in akdecsrc akdeccontrol bt656parse bt656enc vbiextract cvbsdec; do
    expect "^ +$element: "
  done

  quietly timeout 300 gst-launch-1.0 -m -v \
    akdecsrc simulate=true chip=ak8859 norm=pal num-buffers=30 ! bt656parse ! \
    vbiextract ! videoconvert ! pngenc ! multifilesink location=frame.png
  expect 'from element "vbiextract0" \(element\): vbi,'
  expect 'image/png.*width=\(int\)720, height=\(int\)576'
  [[ -s frame.png ]] || fail "no frame was written"
}

# Usage: links_to LIBRARY, for the plugin that was last checked.
links_to() {
  [[ $(objdump -p "$GST_PLUGIN_PATH_1_0/libgstakdec.so") =~ NEEDED\ +$1 ]]
}
