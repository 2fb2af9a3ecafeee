// A reporter for node --test that records results and coverage.
const { append, counted, failure } = require('./records.cjs');

const isTest = (file) => /(^|\/)(tests?|__tests__)\/|[._-](test|spec)\.\w+$/.test(file.slice(process.cwd().length));

function recordTest(passed, { name, file, skip, todo, details }) {
  const error = details?.error;
  if (details?.type === 'suite' && (passed || error?.failureType === 'subtestsFailed')) return;
  if (skip !== undefined || todo !== undefined) return counted(0, 0, 1);
  counted(Number(passed), Number(!passed), 0);
  if (passed || error?.failureType === 'subtestsFailed') return;
  const cause = error?.cause instanceof Object ? error.cause : error;
  failure({ name, file, type: cause?.name, message: cause?.message, stack: cause?.stack });
}

function recordCoverage({ path, lines, functions, totalLineCount, uncoveredLineNumbers }) {
  if (isTest(path) || path.startsWith(__dirname)) return;
  // Node.js 18 lists only the lines that did not run.
  lines ??= Array.from({ length: totalLineCount }, (_, i) => ({ line: i + 1, count: Number(!uncoveredLineNumbers.includes(i + 1)) }));
  const entries = [
    ...lines.map(({ line, count }) => `DA:${line},${count}`),
    ...(functions ?? []).map(({ name, line, count }) => `FNDA:${count},${name}:${line}`),
  ];
  append('lcov', `SF:${path}\n${entries.join('\n')}\n`);
}

module.exports = async function* (events) {
  counted(0, 0, 0);
  for await (const { type, data } of events) {
    if (type === 'test:pass' || type === 'test:fail') recordTest(type === 'test:pass', data);
    if (type === 'test:coverage') data.summary.files.forEach(recordCoverage);
  }
};
