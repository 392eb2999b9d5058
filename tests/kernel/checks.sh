# shellcheck shell=bash
# What the scripts inside the guests share: running pipelines, waiting for their
# output in the file "log", and counting failures in $failed.

TIMEOUT_S=120
failed=0
export GST_DEBUG=akdeccontrol:5 GST_DEBUG_NO_COLOR=1
# Without job control, a background pipeline would ignore SIGINT.
set -m

fail() {
  tail -n 30 log
  echo "$*"
  exit 1
}

# Retries a command until it succeeds.
await() {
  local deadline=$((SECONDS + TIMEOUT_S))
  until "$@"; do
    ((SECONDS < deadline)) || fail "never true: $*"
    sleep 0.1
  done
}

logged() {
  grep -qE -- "$1" log
}

launch() {
  timeout "$TIMEOUT_S" gst-launch-1.0 "$@" >log 2>&1
}

start_command() {
  : >log
  "$@" >>log 2>&1 &
  pipeline=$!
  trap 'kill -KILL $pipeline' EXIT
}

# Starts a pipeline that runs until `stop`.
start() {
  start_command gst-launch-1.0 "$@"
  await logged 'Setting pipeline to PLAYING'
}

has_ended() {
  ! kill -0 "$pipeline" 2>/dev/null
}

stop() {
  kill -INT "$pipeline"
  await has_ended
  trap - EXIT
  wait "$pipeline" || fail "the pipeline failed"
}

# Under `if`, or before `||`, the shell would ignore the failures inside.
check() {
  set +e
  (
    set -e
    "$@"
  )
  local status=$?
  set -e
  if ((status)); then
    echo "FAIL: ${*:1:2}"
    failed=$((failed + 1))
  else
    echo "PASS: ${*:1:2}"
  fi
}

# Each change of akdeccontrol's caps. gst-launch's -v would lose some, since
# GLib drops a deep-notify signal that two threads emit at once.
list_caps() {
  grep -o 'Passing [a-z]* as .*' log | uniq
}

# Usage: has_caps TEXT..., for the last caps that left akdeccontrol.
has_caps() {
  local caps text
  caps=$(list_caps | tail -n 1) || fail "no caps"
  for text; do
    [[ $caps == *"$text"* ]] || fail "expected $text in: $caps"
  done
}
