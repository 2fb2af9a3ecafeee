// The records that shared/findings.awk and shared/results.awk read.
const fs = require('node:fs');
const path = require('node:path');
const { stripVTControlCharacters } = require('node:util');

const record = (...fields) =>
  fields.map((field) => stripVTControlCharacters(String(field ?? '')).replace(/[\t\r\n]+ */g, ' ').trim()).join('\t') + '\n';

exports.finding = ({ file, line, severity, source, code, fixable, message }) =>
  record(path.relative('.', file), line ?? 1, severity, source, code, fixable ? 1 : 0, message);

exports.append = (name, text) => fs.appendFileSync(path.join(process.env.SCRATCH, name), text);

exports.counted = (passed, failed, skipped) => exports.append('results', record('counts', passed, failed, skipped));

exports.failure = ({ name, file, type, message, stack }) => {
  const frames = String(stack).matchAll(/^\s+at (?:.*?\()?(?:file:\/\/)?(\/.*):(\d+):\d+\)?$/gm);
  const [, source, line] = [...frames].find((frame) => !frame[1].includes('/node_modules/')) ?? [];
  exports.append('results', record('failure', name, file ?? source, type, message, source, line));
};
