#!/usr/bin/env python3
"""Stands in for ros_gz_bridge with a paused Gazebo Harmonic behind it: ideal motion, and lasers that see nothing.

It takes its arguments, topics and models from what Manyways generated, and prints where the models are after each step.
"""

import json
import math
import os
import sys
from xml.etree import ElementTree

import rclpy
import yaml
from geometry_msgs.msg import Twist
from nav_msgs.msg import Odometry
from rclpy.time import Time
from ros_gz_interfaces.srv import ControlWorld
from sensor_msgs.msg import LaserScan


class Model:
    def __init__(self, node, bridged, element):
        self.name = element.get("name")
        self.x, self.y, _, _, _, self.yaw = map(float, element.findtext("pose").split())
        self.velocity = Twist()
        self.beams = int(element.findtext(".//samples", "0"))
        node.create_subscription(Twist, bridged(element.findtext("plugin/topic")), self.obey, 10)
        self.truth = node.create_publisher(Odometry, bridged(element.findtext("plugin/odom_topic")), 10)
        if self.beams:
            self.scan = node.create_publisher(LaserScan, bridged(element.findtext(".//sensor/topic")), 10)

    def obey(self, velocity):
        self.velocity = velocity

    def step(self, seconds, stamp):
        ahead, left = self.velocity.linear.x * seconds, self.velocity.linear.y * seconds
        self.x += ahead * math.cos(self.yaw) - left * math.sin(self.yaw)
        self.y += ahead * math.sin(self.yaw) + left * math.cos(self.yaw)
        self.yaw += self.velocity.angular.z * seconds
        truth = Odometry()
        pose = truth.pose.pose
        truth.header.stamp, pose.position.x, pose.position.y = stamp, self.x, self.y
        pose.orientation.z, pose.orientation.w = math.sin(self.yaw / 2), math.cos(self.yaw / 2)
        self.truth.publish(truth)
        if self.beams:
            self.scan.publish(LaserScan(header=truth.header, ranges=[math.inf] * self.beams))


def main():
    rclpy.init()
    node = rclpy.create_node("ros_gz_bridge")
    config = node.declare_parameter("config_file", "").value
    with open(config) as file:
        topics = {entry["topic_name"]: entry["topic_name"] for entry in yaml.safe_load(file)}
    world = ElementTree.parse(os.path.join(os.path.dirname(config), "world.sdf")).find("world")
    models = [Model(node, topics.__getitem__, element) for element in world.findall("model[plugin]")]
    step_size, steps = float(world.findtext("physics/max_step_size")), 0

    def control(request, response):
        nonlocal steps
        assert request.world_control.pause and not request.world_control.reset.all
        steps += request.world_control.multi_step
        stamp = Time(nanoseconds=round(steps * step_size * 1e9)).to_msg()
        for model in models:
            model.step(request.world_control.multi_step * step_size, stamp)
        print(json.dumps({model.name: [model.x, model.y] for model in models}), flush=True)
        response.success = True
        return response

    service = f"/world/{world.get('name')}/control"
    assert sys.argv[1] == service + "@ros_gz_interfaces/srv/ControlWorld"
    node.create_service(ControlWorld, service, control)
    rclpy.spin(node)


main()
