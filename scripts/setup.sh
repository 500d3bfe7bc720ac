# shellcheck shell=bash
# Set-up shared by the other scripts, which source it from the project's root.
# Every step does nothing when what it provides is already there.

cache=${XDG_CACHE_HOME:-$HOME/.cache}/skerry
apt_lists_fresh=false

say() { printf 'skerry: %s\n' "$*" >&2; }

have() { command -v "$1" >/dev/null; }

as_root() {
  if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

refresh_apt_lists() {
  $apt_lists_fresh || as_root apt-get update -qq >&2
  apt_lists_fresh=true
}

is_installed() {
  dpkg-query -W -f '${db:Status-Status}\n' "$1" 2>/dev/null | grep -x installed >/dev/null
}

is_offered() {
  refresh_apt_lists
  [[ $(LC_ALL=C apt-cache policy "$1") =~ Candidate:\ [0-9] ]]
}

install_packages() {
  if ! have apt-get; then
    say "this is not Debian or Ubuntu; assuming the equivalents of these are installed: $*"
    return
  fi
  local package missing=()
  for package in "$@"; do
    is_installed "$package" || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  say "installing ${missing[*]}"
  refresh_apt_lists
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# Exports a variable, and records it so that plain `cargo` commands in this checkout get it too.
remember() {
  export "$1=$2"
  local config=.cargo/config.toml header='# Written by scripts/setup.sh.'
  if [[ ! -e $config ]]; then
    mkdir -p .cargo
    printf '%s\n[env]\n' "$header" >"$config"
  fi
  # A file without our header is the user's own.
  if [[ $(head -n 1 "$config") == "$header" ]] && ! grep -qxF "$1 = '''$2'''" "$config"; then
    sed -i "/^$1 = /d" "$config"
    printf "%s = '''%s'''\n" "$1" "$2" >>"$config"
  fi
}

set_up_rust() {
  have cargo || PATH=$HOME/.cargo/bin:$PATH
  have cargo && return
  if have apt-get && is_offered rustup; then
    install_packages rustup
    rustup default stable >&2
  else
    say "Rust 1.95 or later is needed: install it from https://rustup.rs and run this again"
    exit 1
  fi
}

# Debian's libshaderc is under-linked, so its static parts are merged into one archive that links.
set_up_shaderc() {
  [[ -z ${SHADERC_LIB_DIR:-}${VULKAN_SDK:-} ]] && have apt-get || return 0
  local archive=$cache/shaderc/libshaderc_combined.a
  if [[ ! -f $archive ]]; then
    if ! is_installed libshaderc-dev && ! is_offered libshaderc-dev; then
      say "this release has no libshaderc-dev, so the first build compiles shaderc (some 20 CPU-minutes)"
      install_packages cmake git python3
      return
    fi
    install_packages libshaderc-dev glslang-dev spirv-tools
    local libs part
    libs=/usr/lib/$(cc -print-multiarch)
    mkdir -p "$cache/shaderc"
    (
      cd "$cache/shaderc" || exit
      {
        echo "create merging.a"
        for part in shaderc_combined glslang MachineIndependent GenericCodeGen OSDependent OGLCompiler \
          SPIRV SPIRV-Tools-opt SPIRV-Tools; do
          # Later glslang releases have fewer parts.
          if [[ -f $libs/lib$part.a ]]; then echo "addlib $libs/lib$part.a"; fi
        done
        printf 'save\nend\n'
      } | ar -M
      mv merging.a "$archive"
    )
  fi
  remember SHADERC_LIB_DIR "$cache/shaderc"
}

# Mesa brings drivers for AMD and Intel GPUs, and lavapipe for machines with none.
set_up_driver() {
  install_packages libvulkan1
  compgen -G '/usr/share/vulkan/icd.d/*.json' >/dev/null || compgen -G '/etc/vulkan/icd.d/*.json' >/dev/null ||
    install_packages mesa-vulkan-drivers
}

# Debian 12's validation layer cannot see hazards under dynamic rendering. Its chromium-common package
# carries a current one, and the SwiftShader driver beside it; both are unpacked, not installed.
set_up_validation() {
  local folder=$cache/validation
  local libs=$folder/usr/lib/chromium
  if [[ ! -f $folder/layers/validation.json ]]; then
    if have apt-get && is_offered chromium-common; then
      say "fetching a current validation layer"
      mkdir -p "$folder/layers"
      (cd "$folder" && apt-get download -qq chromium-common && dpkg -x chromium-common_*.deb . && rm chromium-common_*.deb) >&2
    fi
    if [[ ! -f $libs/libVkLayer_khronos_validation.so ]]; then
      install_packages vulkan-validationlayers
      return
    fi
    cat >"$folder/layers/validation.json" <<JSON
{"file_format_version": "1.2.0", "layer": {
  "name": "VK_LAYER_KHRONOS_validation", "type": "GLOBAL", "description": "Khronos validation",
  "library_path": "$libs/libVkLayer_khronos_validation.so",
  "api_version": "1.4.0", "implementation_version": "1",
  "instance_extensions": [
    {"name": "VK_EXT_debug_utils", "spec_version": "2"},
    {"name": "VK_EXT_layer_settings", "spec_version": "2"},
    {"name": "VK_EXT_validation_features", "spec_version": "6"}]}}
JSON
  fi
  remember VK_LAYER_PATH "$folder/layers"
}

set_up_python_linters() {
  linters=$cache/python/bin
  [[ -x $linters/ruff && -x $linters/mypy ]] && return
  install_packages python3-venv
  /usr/bin/python3 -m venv "$cache/python"
  "$linters/pip" install --quiet --disable-pip-version-check 'ruff==0.14.*' 'mypy==1.18.*' >&2
}

set_up_build() {
  install_packages build-essential pkg-config libasound2-dev libudev-dev libxkbcommon-x11-0 libxcursor1 libxi6 libx11-xcb1 libwayland-client0
  set_up_rust
  set_up_shaderc
  set_up_driver
}

set_up_tests() {
  set_up_validation
  # The window tests need a driver that can present to Xvfb, which lavapipe can. The last five read what Skerry writes.
  install_packages mesa-vulkan-drivers openbox weston x11-apps x11-xkb-utils xdotool xvfb \
    assimp-utils desktop-file-utils graphviz python3-renderdoc renderdoccmd
}

# Prints the manifest of a current lavapipe: the one that SKERRY_CURRENT_MESA names, or else conda-forge's.
current_mesa() {
  local icd=${SKERRY_CURRENT_MESA:-$cache/mesa-26/share/vulkan/icd.d/lvp_icd.$(uname -m).json}
  if [[ ! -f $icd ]]; then
    have micromamba || { say "install micromamba, or name the manifest of Mesa 26's lavapipe in SKERRY_CURRENT_MESA" && exit 1; }
    micromamba create -y -q -p "$cache/mesa-26" -c conda-forge mesa-lavapipe=26 >&2
  fi
  echo "$icd"
}
