// An ESLint formatter that prints findings.
const { finding } = require('./records.cjs');

// ESLint also warns of each named file that its configuration leaves out.
const aboutCode = (problem) => problem.line !== undefined || problem.fatal;

module.exports = (results) =>
  results
    .flatMap(({ filePath, messages }) =>
      messages.filter(aboutCode).map((problem) =>
        finding({
          file: filePath,
          line: problem.line,
          severity: problem.severity === 2 ? 'error' : 'warning',
          source: 'eslint',
          code: problem.fatal ? 'syntax' : (problem.ruleId ?? 'directive'),
          fixable: problem.fix,
          message: problem.message,
        }),
      ),
    )
    .join('')
    .trimEnd();
