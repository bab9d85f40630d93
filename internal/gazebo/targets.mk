# The Makefile's targets for fleets on ROS 2, in Gazebo and in the built-in simulator.

SCENARIO ?= cage_2
POLICY ?= spread
SEED ?= 1

WORKSPACE := $(TOOLS)/workspace
IN_WORKSPACE := scripts/with-ros.sh bash -c 'source "$$0/install/local_setup.bash" && exec "$$@"' '$(WORKSPACE)'
INSTALLED := $(IN_WORKSPACE) '$(WORKSPACE)/install/manyways/lib/manyways/manyways'

.PHONY: gazebo gazebo-table test-fleet workspace gazebo-installed

gazebo: workspace gazebo-installed ## Run SCENARIO (cage_2) headless in Gazebo: OUT=DIR SEED=N POLICY=P
	$(INSTALLED) gazebo '$(SCENARIO)' --policy '$(POLICY)' --seed '$(SEED)' $(if $(OUT),--out '$(OUT)') $(ARGS)

test: test-fleet

test-fleet: workspace gazebo-installed ## Test fleets of node processes, in Gazebo and in the simulator
	MANYWAYS_FLEET_TESTS=required $(IN_WORKSPACE) go test -tags ros2 -count 1 -p 1 ./internal/gazebo ./internal/rosworld

workspace:
	mkdir -p '$(WORKSPACE)'
	scripts/with-ros.sh env -C '$(WORKSPACE)' colcon --log-base /dev/null build --base-paths '$(CURDIR)'

gazebo-installed:
	scripts/install-gazebo.sh
