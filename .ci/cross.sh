# Sourced by the scripts that build for other processors.

# Installs the Debian packages that are missing.
need_packages() {
  local -a missing=() sudo=()
  local package
  for package in "$@"; do
    dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  if [[ -z ${CI:-} ]]; then
    echo "error: install these Debian packages first: ${missing[*]}" >&2
    return 1
  fi
  ((EUID == 0)) || sudo=(sudo)
  "${sudo[@]}" apt-get update -qq
  "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "${missing[@]}" >/dev/null
}

# cross_cargo TARGET CRATES SUBCOMMAND ARGUMENTS…
# Uses the target's standard library if rustup has it. Otherwise Debian's compiler builds CRATES
# (core or std) from source.
cross_cargo() {
  local target=$1 crates=$2 subcommand=$3
  shift 3
  local sysroot
  sysroot=$(rustc --print sysroot)
  if [[ -d $sysroot/lib/rustlib/$target ]]; then
    cargo "$subcommand" --target "$target" "$@"
    return
  fi
  need_packages rustc-web cargo-web rust-web-src || {
    echo "or run: rustup target add $target" >&2
    return 1
  }
  local -a linker=()
  if [[ $crates == core ]]; then
    linker=(--config "target.$target.linker='$(ls "$sysroot"/lib/rustlib/*/bin/rust-lld)'")
  fi
  RUSTC=$(dpkg -L rustc-web | grep 'bin/rustc$') RUSTC_BOOTSTRAP=1 \
    "$(dpkg -L cargo-web | grep -m 1 'bin/cargo$')" "$subcommand" --target "$target" -Zbuild-std="$crates" "${linker[@]}" "$@"
}

# The arguments of `cargo test` for the kernels. Unoptimised, they would take minutes under an emulator. The crates
# that only other tests use are built too, and are not worth optimising.
kernel_tests=(-p regular-dfa-automata --test kernels --config profile.test.opt-level=1 --config 'profile.test.lto="off"')
for unused in proptest rand rand_core num-traits serde_core serde_json toml toml_datetime toml_parser winnow; do
  kernel_tests+=(--config "profile.test.package.$unused.opt-level=0")
done
