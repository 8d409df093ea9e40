// Loaded with --require, to tell a process's peak resident memory.
process.on('exit', () => console.error(`peak-kB ${process.resourceUsage().maxRSS}`));
