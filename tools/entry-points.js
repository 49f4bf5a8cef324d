// Bundled for Node both in the npm package and in the PowerShell module. Each finds the others beside it, by these names.
export const SERVER_ENTRY_POINTS = {
  'module-server': 'src/module/node-server.ts',
  'scan-worker': 'src/run/worker.ts',
  'confine-worker': 'src/confine/worker.ts',
  'confine-relay': 'src/confine/relay.ts',
  'confine-watchdog': 'src/confine/watchdog.ts',
}
