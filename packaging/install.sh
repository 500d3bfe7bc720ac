#!/bin/sh
# Copies Skerry into ~/.local/bin, and adds it to the desktop's menu.
set -eu
here=$(dirname "$0")
data=${XDG_DATA_HOME:-$HOME/.local/share}
program=$HOME/.local/bin/skerry

install -D "$here/skerry" "$program"
install -D -m 644 "$here/skerry.png" "$data/icons/hicolor/256x256/apps/skerry.png"
mkdir -p "$data/applications"
# That folder need not be on the desktop's PATH.
while IFS= read -r line; do
  case $line in
    Exec=skerry*) printf 'Exec="%s"%s\n' "$program" "${line#Exec=skerry}" ;;
    *) printf '%s\n' "$line" ;;
  esac
done <"$here/skerry.desktop" >"$data/applications/skerry.desktop"
echo "Installed $program"
