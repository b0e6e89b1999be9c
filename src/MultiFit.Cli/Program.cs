using MultiFit.Commands;

return ConsoleHost.Run(args, context => context);
