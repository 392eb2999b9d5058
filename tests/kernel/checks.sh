# shellcheck shell=bash
# What the scripts inside the guests share: running pipelines, waiting for their
# output in the file "log", and counting failures in $failed.

TIMEOUT_S=120
failed=0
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

# Usage: has_caps TEXT..., for the last caps that left akdeccontrol under -v.
has_caps() {
  local caps text
  caps=$(grep 'GstAkDecControl:[a-z0-9]*.GstPad:src: caps' log | tail -n 1) || fail "no caps"
  for text; do
    [[ $caps == *"$text"* ]] || fail "expected $text in: $caps"
  done
}
