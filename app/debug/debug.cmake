# What `debug` and `dap` add to the command.
