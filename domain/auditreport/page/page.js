// The filters, which live in the address so that a view can be linked to and gone back from.

const PAGE_SIZE = 100;
const byId = (id) => document.getElementById(id);
const report = JSON.parse(byId('data').textContent);
report.lines ??= {};
const searchText = report.findings.map((finding) => `${finding.file} ${finding.kind} ${finding.convention} ${finding.description}`.toLowerCase());
let listed = [];

const filter = (name) => new URLSearchParams(location.hash.slice(1)).get(name) ?? '';

function setFilter(name, value) {
  const filters = new URLSearchParams(location.hash.slice(1));
  if (value) filters.set(name, value);
  else filters.delete(name);
  // Typing must not fill the history.
  if (name === 'search') location.replace(`#${filters}`);
  else location.hash = filters.toString();
}

function fillChoices(name, everything, findings) {
  const counts = new Map(report.findings.map((finding) => [finding[name], 0]));
  for (const finding of findings) counts.set(finding[name], counts.get(finding[name]) + 1);
  byId(name).replaceChildren(new Option(everything, ''), ...[...counts].map(([value, count]) => new Option(`${value} (${number(count)})`, value)));
  byId(name).value = filter(name);
}

// drawTrail shows the way down to a path, and gives the node at its end.
function drawTrail(root, path) {
  const nodes = [root];
  for (const name of path.split('/')) if (nodes.at(-1).children.has(name)) nodes.push(nodes.at(-1).children.get(name));
  byId('trail').replaceChildren(...nodes.flatMap((node) => {
    const button = element('button', '', node.name || 'All folders');
    button.onclick = () => setFilter('path', node.path);
    return node === root ? [button] : ['/', button];
  }));
  return nodes.at(-1);
}

function showMore() {
  const list = byId('findings');
  list.append(...listed.slice(list.childElementCount, list.childElementCount + PAGE_SIZE).map((finding) => findingRow(report, finding)));
  const left = listed.length - list.childElementCount;
  byId('more').hidden = left === 0;
  byId('more').textContent = `Show ${Math.min(left, PAGE_SIZE)} more of ${number(left)}`;
}

function draw() {
  const [path, kind, severity, search] = ['path', 'kind', 'severity', 'search'].map(filter);
  const words = search.toLowerCase().split(/\s+/);
  const inPath = (finding) => !path || finding.file === path || finding.file.startsWith(`${path}/`);
  const ofKind = (finding) => !kind || finding.kind === kind;
  const ofSeverity = (finding) => !severity || finding.severity === severity;
  const found = report.findings.filter((finding, i) => inPath(finding) && words.every((word) => searchText[i].includes(word)));
  fillChoices('kind', 'All kinds', found.filter(ofSeverity));
  fillChoices('severity', 'All severities', found.filter(ofKind));
  if (document.activeElement !== byId('search')) byId('search').value = search;
  listed = found.filter(ofKind).filter(ofSeverity);

  byId('count').textContent = report.findings.length === 0 ? 'No findings' : `${number(listed.length)} of ${plural(report.findings.length, 'finding')}`;
  byId('findings').replaceChildren();
  showMore();
  const top = drawTrail(folderTree(report.lines, report.findings, listed), path);
  window.onresize = () => drawTreemap(byId('map'), top, (chosen) => setFilter('path', chosen));
  window.onresize();
}

function drawSummary() {
  const warnings = report.findings.filter((finding) => finding.severity === 'warning').length;
  const lengths = Object.values(report.lines);
  byId('totals').textContent = [
    plural(warnings, 'warning'), `${number(report.findings.length - warnings)} info`,
    plural(lengths.length, 'file'), plural(lengths.reduce((sum, length) => sum + length, 0), 'line'),
  ].join(' · ');
  if (!report.warnings) return;
  byId('warnings').hidden = false;
  byId('warnings').firstChild.textContent = `${plural(report.warnings.length, 'note')} on what this audit covers`;
  for (const warning of report.warnings) byId('warnings').lastChild.append(element('li', '', warning));
}

function switchTheme() {
  const {dataset} = document.documentElement;
  const dark = dataset.theme ? dataset.theme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
  dataset.theme = dark ? 'light' : 'dark';
}

for (const name of ['search', 'kind', 'severity']) byId(name).oninput = (event) => setFilter(name, event.target.value);
byId('clear').onclick = () => location.assign('#');
byId('more').onclick = showMore;
byId('theme').onclick = switchTheme;
window.onhashchange = draw;
drawLegend(byId('legend'));
drawSummary();
draw();
