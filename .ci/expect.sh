# Sourced by the scripts that check what a command prints.

# expect WANTED FOUND
expect() {
  local -r wanted=$1 found=$2
  [[ $found == *"$wanted"* ]] || {
    echo "error: expected '$wanted' in: $found" >&2
    exit 1
  }
}
