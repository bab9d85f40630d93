# Neither image has been built yet.
#
#   MAP_DIR=~/maps MAP=lab.yaml NAMESPACE=r1 docker compose -f docker/compose.yaml up robot
#   docker compose -f docker/compose.yaml run --rm gazebo SEED=1 POLICY=spread
services:
  robot:
    build: {context: .., dockerfile: docker/Dockerfile, target: robot}
    # DDS discovers by multicast, and talks to the drivers on the same computer through shared memory.
    network_mode: host
    ipc: host
    user: ${USER_ID:-1000} # the drivers' user, or they cannot share that memory
    restart: unless-stopped
    environment:
      HOME: /tmp
      ROS_DOMAIN_ID: ${ROS_DOMAIN_ID:-0}
    volumes: ["${MAP_DIR:-.}:/maps:ro"]
    command:
      - ros2
      - launch
      - manyways
      - robot.launch.py
      - robot:=${ROBOT:-burger}
      - map:=/maps/${MAP:-map.yaml}
      - namespace:=/${NAMESPACE:-}
      - shared_tf:=${SHARED_TF:-false}
      - localizer:=${LOCALIZER:-false}

  gazebo:
    build: {context: .., dockerfile: docker/Dockerfile, target: gazebo}
    shm_size: 1gb
    volumes: ["../out:/out"]
