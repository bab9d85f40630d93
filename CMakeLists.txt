cmake_minimum_required(VERSION 3.16)
project(manyways)

find_package(ament_cmake REQUIRED)
find_package(geometry_msgs REQUIRED)
find_package(rcl REQUIRED)
find_package(rosidl_default_generators REQUIRED)
find_package(std_msgs REQUIRED)

find_program(GO go HINTS /usr/local/go/bin)
if(NOT GO)
  message(FATAL_ERROR "Manyways is written in Go: install it from https://go.dev/dl and build again")
endif()

# rosidl takes a type's namespace from the name of its folder, and ROS's tools expect that to be "msg".
file(GLOB definitions CONFIGURE_DEPENDS msgs/*.msg)
set(messages)
foreach(definition IN LISTS definitions)
  get_filename_component(name "${definition}" NAME)
  configure_file("${definition}" "definitions/msg/${name}" COPYONLY)
  list(APPEND messages "${CMAKE_CURRENT_BINARY_DIR}/definitions:msg/${name}")
endforeach()
rosidl_generate_interfaces(${PROJECT_NAME} ${messages} DEPENDENCIES geometry_msgs std_msgs)

# Go knows what is out of date, so this runs on every build.
set(binary "${CMAKE_CURRENT_BINARY_DIR}/bin/manyways")
add_custom_target(manyways_go ALL
  COMMAND bash scripts/with-ros.sh "${GO}" build -tags ros2 -o "${binary}" ./cmd/manyways
  WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
  BYPRODUCTS "${binary}"
  VERBATIM)

install(PROGRAMS "${binary}" DESTINATION lib/${PROJECT_NAME}) # for `ros2 run` and the launch files
install(PROGRAMS "${binary}" DESTINATION bin) # on the PATH, for the manual's commands
install(DIRECTORY launch params rviz DESTINATION share/${PROJECT_NAME}
  PATTERN "*.go" EXCLUDE PATTERN "__pycache__" EXCLUDE)

ament_export_dependencies(rosidl_default_runtime)
ament_package()
