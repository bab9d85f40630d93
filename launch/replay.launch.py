"""Play a recording to the nodes: ros2 launch manyways replay.launch.py bag:=my_bag rviz:=true.

It also takes the arguments of robot.launch.py. Our commands go to manyways/cmd_vel and the recorded ones under
/recorded, so that neither drives a robot on the same network.
"""

import os
import re

from launch import Action, LaunchContext, LaunchDescription
from launch.actions import DeclareLaunchArgument, ExecuteProcess, IncludeLaunchDescription, OpaqueFunction, Shutdown
from launch.events.process import ProcessExited
from launch.launch_description_sources import PythonLaunchDescriptionSource
from launch_ros.actions import SetRemap

# What the recorded robot's own stack sent. It is played under recorded/, where the nodes do not hear it.
OUTPUTS = ["cmd_vel", *(f"manyways/{n}" for n in ("mission", "routes", "agents", "trajectory", "blockage", "status"))]
DISCOVERY_SECONDS = "2"  # for the nodes to start and find the player


def generate_launch_description() -> LaunchDescription:
    return LaunchDescription(
        [
            DeclareLaunchArgument("bag", description="a rosbag2 folder"),
            DeclareLaunchArgument("namespace", default_value="", description="the recorded robot's namespace"),
            DeclareLaunchArgument("rate", default_value="1.0", description="how many times real time"),
            OpaqueFunction(function=start),
        ]
    )


def start(context: LaunchContext) -> list[Action]:
    given = context.launch_configurations
    bag, namespace = os.path.expanduser(given["bag"]), "/" + given["namespace"].strip("/")
    try:
        with open(os.path.join(bag, "metadata.yaml"), encoding="utf-8") as file:
            metadata = file.read()
    except OSError as error:
        raise ValueError(f"bag {bag} has no metadata.yaml: give its folder, or run `ros2 bag reindex`") from error
    topics = re.findall(r"^[ -]*name: [\"']?([\w/]+)", metadata, re.MULTILINE)
    commands = [topic for topic in topics if "cmd_vel" in topic]  # of every robot in the bag
    aside = {*commands, *(os.path.join(namespace, name) for name in OUTPUTS)}

    play = ["ros2", "bag", "play", bag, "--rate", given["rate"], "--delay", DISCOVERY_SECONDS]
    if "/clock" not in topics:
        play += ["--clock", "100"]
    play += ["--remap", *(f"{topic}:=/recorded/{topic.lstrip('/')}" for topic in sorted(aside))]
    remaps = [SetRemap("cmd_vel", "manyways/cmd_vel")]
    if os.path.join(namespace, "map") not in topics:
        remaps.append(SetRemap("map", "/map"))
    arguments = {"use_sim_time": "true", "shared_tf": str(os.path.join(namespace, "tf") not in topics)}
    robot = PythonLaunchDescriptionSource(os.path.join(os.path.dirname(__file__), "robot.launch.py"))
    return [
        *remaps,
        IncludeLaunchDescription(robot, launch_arguments=arguments.items()),
        ExecuteProcess(cmd=play, output="screen", on_exit=finish),
    ]


def finish(event: ProcessExited, context: LaunchContext) -> Action:
    if event.returncode != 0 and not context.is_shutdown:
        raise RuntimeError("the recording could not be played: the reason is above")  # or `ros2 launch` exits with 0
    return Shutdown(reason="the recording has ended")
