// The rows of findings. Text reaches the page only as text nodes, never as markup.

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

const numberFormat = new Intl.NumberFormat('en');
const number = (count) => numberFormat.format(count);
const plural = (count, noun) => `${number(count)} ${noun}${count === 1 ? '' : 's'}`;

function placeName({file, start_line: start, end_line: end}) {
  return file + (start ? `:${start}` : '') + (end > start ? `–${end}` : '');
}

// quoted gives the lines of a place that the report holds.
function quoted(report, place) {
  const lines = report.code[place.file].lines ?? {};
  const found = [];
  for (let line = place.start_line; line <= place.end_line && line in lines; line++) found.push(lines[line]);
  return found;
}

// pane shows one copy, and marks the lines that the other lacks.
function pane(report, title, place, other) {
  const lines = quoted(report, place);
  const theirs = new Set(quoted(report, other).map((text) => text.trim()));
  const code = element('pre', '', ...lines.map((text, i) => {
    const row = element('span', theirs.size > 0 && text !== '' && !theirs.has(text.trim()) ? 'differs' : '', text);
    row.dataset.line = place.start_line + i;
    return row;
  }));
  const left = place.end_line - place.start_line + 1 - lines.length;
  const problem = report.code[place.file].problem ?? (place.start_line ? '' : 'its lines are not known');
  const note = problem ? `The code is not shown: ${problem}.` : left > 0 ? `… and ${plural(left, 'more line')}` : '';
  return element('div', 'pane', title, code, note && element('p', 'note', note));
}

function sideBySide(report, finding) {
  const pair = element('div', 'pair');
  const several = finding.related.length > 1;
  const names = finding.related.map((place, i) => (several ? `Copy ${i + 1} of ${finding.related.length}: ` : '') + placeName(place));
  const choice = several ? element('select', 'place', ...names.map((name) => new Option(name))) : element('p', 'place', names[0]);
  const draw = () => {
    const other = finding.related[choice.selectedIndex ?? 0];
    pair.replaceChildren(pane(report, element('p', 'place', placeName(finding)), finding, other), pane(report, choice, other, finding));
  };
  choice.onchange = () => {
    draw();
    choice.focus();
  };
  draw();
  return pair;
}

function detail(report, finding) {
  const body = element('div', 'detail', element('p', '', finding.suggestion));
  if (finding.copy) body.append(sideBySide(report, finding));
  else body.append(...(finding.related ?? []).map((place) => element('p', 'place', placeName(place))));
  if (finding.omitted) body.append(element('p', 'note', `… and ${plural(finding.omitted, 'more place')}`));
  body.append(element('p', 'note', `${finding.convention}: ${report.rules[finding.kind]}`));
  return body;
}

// findingRow builds its detail when it is first opened.
function findingRow(report, finding) {
  const row = element('details', 'finding', element('summary', '',
    element('span', finding.severity, finding.severity),
    element('span', '', finding.kind),
    element('span', 'place', placeName(finding)),
    element('span', '', finding.description)));
  row.addEventListener('toggle', () => row.append(detail(report, finding)), {once: true});
  return row;
}
