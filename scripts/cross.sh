# shellcheck shell=bash
# Cross-compilation from Linux, for the scripts that source this after setup.sh.

windows=x86_64-pc-windows-gnu
# Apart from native builds, which would otherwise be redone whenever the environment changes.
cross_target=${CARGO_TARGET_DIR:-$PWD/target}/cross

# Prints the folder of the standard library's source.
rust_source() {
  local version own library=lib/rustlib/src/rust/library
  version=$(rustc --version | cut -d ' ' -f 2)
  own=$(rustc --print sysroot)/$library
  local fetched=${cache:?}/rust-src-$version
  if [[ ! -d $own && ! -d $fetched ]] && ! timeout 60 rustup component add rust-src >&2; then
    have micromamba || { say "add the target with rustup, or install micromamba to fetch Rust's source" && exit 1; }
    micromamba create -y -q --no-deps -p "$fetched" -c conda-forge "rust-src=$version" >&2
  fi
  if [[ -d $own ]]; then echo "$own"; else echo "$fetched/$library"; fi
}

# cross_cargo TARGET COMMAND [ARGUMENT...]. Where rustup cannot fetch the target, its standard library is built here.
cross_cargo() {
  local target=$1 command=$2 source
  shift 2
  set -- "$command" --locked --target "$target" --target-dir "$cross_target" "$@"
  if [[ -d $(rustc --print sysroot)/lib/rustlib/$target ]] ||
    { ! compgen -G "$cache/rust-src-*" >/dev/null && timeout 60 rustup target add "$target" >&2; }; then
    cargo "$@"
  else
    source=$(rust_source)
    RUSTC_BOOTSTRAP=1 __CARGO_TESTS_ONLY_SRC_ROOT=$source cargo -Zbuild-std "$@"
  fi
}

set_up_windows() {
  install_packages g++-mingw-w64-x86-64-posix
}

# Builds the release for Windows and prints its path.
build_windows() {
  cross_cargo "$windows" build --release --bin skerry >&2 || return
  echo "$cross_target/$windows/release/skerry.exe"
}
