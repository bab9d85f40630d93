#!/usr/bin/env bash
# Runs a command with ROS 2 at hand, and with the flags that `go build -tags ros2` needs to find it.
#
#   scripts/with-ros.sh [--distro jazzy|kilted] COMMAND...
#
# A ROS 2 that is already sourced is used as it is, unless --distro asks for another. Otherwise install-ros.sh puts
# one (Jazzy by default) under $MANYWAYS_ROS_DIR, which is ~/.cache/manyways/ros by default.
set -eo pipefail

distro=${ROS_DISTRO:-jazzy}
if [[ $1 == --distro ]]; then
  distro=$2
  shift 2
fi
if [[ $# == 0 ]]; then
  echo "usage: $0 [--distro jazzy|kilted] COMMAND..." >&2
  exit 2
fi

if [[ -z $AMENT_PREFIX_PATH || $distro != "$ROS_DISTRO" ]]; then
  unset AMENT_PREFIX_PATH CMAKE_PREFIX_PATH COLCON_PREFIX_PATH LD_LIBRARY_PATH PYTHONPATH CGO_CFLAGS CGO_LDFLAGS
  root=${MANYWAYS_ROS_DIR:-${XDG_CACHE_HOME:-$HOME/.cache}/manyways/ros}/$distro
  "$(dirname "$0")/install-ros.sh" "$distro" "$root" >&2
  # shellcheck source=/dev/null
  source "$root/activate.bash"
fi

# Each ROS package keeps its headers in a folder of its own.
if [[ $CGO_CFLAGS != */rcl* ]]; then
  IFS=: read -ra prefixes <<< "$AMENT_PREFIX_PATH"
  CGO_CFLAGS=${CGO_CFLAGS:--O2}
  for prefix in "${prefixes[@]}"; do
    for headers in "$prefix"/include/{rc,rmw,rosidl,builtin_interfaces,service_msgs,type_description}*; do
      [[ -d $headers ]] && CGO_CFLAGS+=" -I$headers"
    done
    [[ -d $prefix/lib ]] && CGO_LDFLAGS+=" -L$prefix/lib"
  done
fi
export CGO_ENABLED=1 CGO_CFLAGS CGO_LDFLAGS
exec "$@"
