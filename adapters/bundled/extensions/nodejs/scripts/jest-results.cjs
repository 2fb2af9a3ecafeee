// Records the results in the JSON report that Jest and Vitest write.
const { counted, failure } = require('./records.cjs');

function fail(name, file, stack) {
  const message = stack.split(/^\s+at /m)[0];
  counted(0, 1, 0);
  failure({ name, file, type: message.match(/\b\w*Error\b/)?.[0] ?? 'Error', message, stack });
}

counted(0, 0, 0);
for (const { name: file, status, message, assertionResults: tests } of require(process.argv[2]).testResults) {
  for (const test of tests) {
    if (test.status === 'failed') fail(test.fullName, file, test.failureMessages.join('\n'));
    else counted(Number(test.status === 'passed'), 0, Number(test.status !== 'passed'));
  }
  // A file that does not load has no tests to blame.
  if (status === 'failed' && !tests.some((test) => test.status === 'failed')) fail(file, file, message);
}
