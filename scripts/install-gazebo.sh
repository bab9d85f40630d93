#!/usr/bin/env bash
# Installs Gazebo Classic 11 into a folder, on a Debian or Ubuntu that has no package of it.
#
#   scripts/install-gazebo.sh [DIR]
#
# DIR defaults to $MANYWAYS_GAZEBO, else ~/.cache/manyways/gazebo; `manyways gazebo` looks in the same places.
# The packages come from Debian 11, the last release with Gazebo. Installing needs root, running does not:
# the programs run outside the Debian 11 tree, on the host's C and C++ libraries.
set -Eeuo pipefail
prefix=$(realpath -m "${1:-${MANYWAYS_GAZEBO:-${XDG_CACHE_HOME:-$HOME/.cache}/manyways/gazebo}}")
root=$prefix/bullseye
log=$prefix/install.log

# Only what our plugin includes: libgazebo-dev's own dependencies are 300 packages.
headers=(libgazebo-dev libsdformat-dev libignition-math-dev libignition-msgs-dev libignition-transport-dev
  libignition-common-dev libboost1.74-dev libprotobuf-dev libtbb-dev libzmq3-dev)

fail() { echo "install-gazebo: $*" >&2; exit 1; }

download() {
  command -v debootstrap || { apt-get update && apt-get install --yes debootstrap debian-archive-keyring; }
  rm -rf "$root"
  debootstrap --variant=minbase bullseye "$root"
  chroot "$root" apt-get clean
  chroot "$root" apt-get update
  chroot "$root" apt-get install --yes --no-install-recommends --download-only gazebo gazebo-plugin-base
  chroot "$root" sh -c "cd /var/cache/apt/archives && apt-get download ${headers[*]}"
}

# Unpacking is enough, and several times faster than configuring.
unpack() {
  find "$root/var/cache/apt/archives" -name '*.deb' -print0 |
    xargs -0 -P "$(nproc)" -I{} sh -c 'dpkg-deb --fsys-tarfile "$1" | tar -x --keep-directory-symlink -C "$2"' - {} "$root"
  chroot "$root" apt-get clean
}

# lib/ gets the libraries that Gazebo loads, less those that must match the host's compiler and graphics driver.
link_libraries() {
  local search=$libraries:$libraries/blas:$libraries/lapack:$libraries/pulseaudio:$libraries/gazebo-11/plugins:$root/usr/lib
  local hosts='/(ld-linux[^/]*|lib(c|m|dl|rt|pthread|resolv|util|gcc_s|stdc\+\+|z|zstd|drm|xcb[^/]*|X11[^/]*))\.so'
  local program
  rm -rf "$prefix/lib"
  mkdir -p "$prefix/lib"
  for program in "$root"/usr/bin/gz{,server,client} "$libraries"/OGRE-1.9.0/RenderSystem_GL.so "$libraries"/qt5/plugins/platforms/libqxcb.so; do
    "$libraries"/ld-2.*.so --library-path "$search" --list "$program"
  done | awk -v root="$root" 'index($3, root) == 1 { print $3 }' | sort -u | grep -Ev "$hosts" | xargs -d '\n' ln -sf -t "$prefix/lib"
}

write_programs() {
  local program
  mkdir -p "$prefix/bin" "$prefix/lib/pkgconfig"
  cat > "$prefix/lib/pkgconfig/gazebo.pc" <<PC
Name: gazebo
Description: Gazebo Classic's headers. A plugin finds its symbols in the server that loads it.
Version: 11.1.0
Cflags: $(printf -- '-isystem "%s" ' "$root"/usr/include/{gazebo-11,sdformat-9.*,ignition/*,.})
PC
  for program in gz gzclient gzserver; do # gzserver last: it marks the installation as complete
    cat > "$prefix/bin/$program" <<SH
#!/bin/sh
export LD_LIBRARY_PATH="$prefix/lib" GAZEBO_RESOURCE_PATH="$root/usr/share/gazebo-11" SDF_PATH="$root/usr/share/sdformat"
export OGRE_RESOURCE_PATH="$libraries/OGRE-1.9.0" QT_PLUGIN_PATH="$libraries/qt5/plugins"
exec "$root/usr/bin/$program" "\$@"
SH
    chmod +x "$prefix/bin/$program"
  done
}

command -v gzserver > /dev/null && exit 0
[ -x "$prefix/bin/gzserver" ] && exit 0
[ "$(id -u)" = 0 ] || fail "debootstrap needs root: run sudo $0 $prefix"
command -v apt-get > /dev/null || fail "this needs Debian or Ubuntu: install Gazebo with your system's own packages"
[[ $prefix != *[[:space:]:]* ]] || fail "debootstrap cannot install into a path with spaces or colons: set MANYWAYS_GAZEBO to another"

echo "Installing Gazebo Classic 11 into $prefix (1.2 GB, a few minutes)"
mkdir -p "$prefix"
exec 3>&2 > "$log" 2>&1
trap '[ "$BASH_SUBSHELL" != 0 ] || fail "failed: see $log" 2>&3' ERR
download
unpack
libraries=$(dirname "$root"/usr/lib/*/libgazebo.so.11)
link_libraries
write_programs
