# shellcheck shell=bash
# Takes commands from the manual, so that the tests run what a user would type.

# Usage: manual PAGE TEXT. Prints the first command on PAGE that contains TEXT.
manual() {
  sed -e ':join' -e '/\\$/ { N; s/\\\n *//; b join' -e '}' "$1" |
    sed -n 's/^ *\$ //p' | grep -F -m1 -- "$2" || {
    echo "$1 has no command with '$2'" >&2
    echo false
  }
}
