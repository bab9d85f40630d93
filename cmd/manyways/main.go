// Command manyways navigates fleets of robots that never talk to each other: in a simulator, on ROS 2 and on bags.
package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"
)

func main() {
	ends := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		ends = append(ends, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(context.Background(), ends...)
	err := rootCommand().ExecuteContext(ctx)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "manyways:", oneLine(explainInterrupt(err)))
		os.Exit(1)
	}
}

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:               "manyways",
		Short:             "Navigation for fleets of robots that never talk to each other",
		Example:           "  manyways compare cage_2",
		Args:              cobra.ArbitraryArgs,
		RunE:              listCommands,
		PersistentPreRunE: expandHome,
		Version:           version(),
		SilenceErrors:     true,
		SilenceUsage:      true,
	}
	root.AddCommand(simCommand())
	root.AddCommand(compareCommand())
	root.AddCommand(gazeboCommand())
	root.AddCommand(routesCommand())
	root.AddCommand(calibrateCommand())
	root.AddCommand(replayCommand())
	root.AddCommand(evalCommand())
	root.AddCommand(densityCommand())
	root.AddCommand(nodeCommand())
	root.SetFlagErrorFunc(explainFlag)
	completeFlags(root)
	return root
}
