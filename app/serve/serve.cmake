# What `serve` and --screenshot add to the command.
