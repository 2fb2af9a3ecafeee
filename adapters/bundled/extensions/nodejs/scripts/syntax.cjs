// Prints a finding for each named file that Node.js cannot parse.
const { spawnSync } = require('node:child_process');
const { finding } = require('./records.cjs');

for (const file of process.argv.slice(2)) {
  const { status, stderr, error } = spawnSync(process.execPath, ['--check', file], { encoding: 'utf8', maxBuffer: Infinity });
  if (error) throw error;
  if (status === 0) continue;
  const line = stderr.match(/:(\d+)$/m)?.[1];
  const message = stderr.match(/^\w*Error: .*/m)?.[0] ?? stderr;
  process.stdout.write(finding({ file, line, severity: 'error', source: 'node', code: 'syntax', message }));
}
