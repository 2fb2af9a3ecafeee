// The treemap: area is lines of code, and colour is findings per 1,000 lines.

const HEAT_STEPS = [2, 8, 25];
// A file of unknown length, such as a document, still needs an area.
const ASSUMED_LINES = 100;
const FRAME_HEADER = 19;

// folderTree arranges every scanned or reported path, and counts the matching findings in each.
function folderTree(lines, findings, matching) {
  const branch = (name, path) => ({name, path, lines: 0, count: 0, children: new Map()});
  const root = branch('', '');
  const along = (file) => {
    const nodes = [root];
    for (const name of file === '.' ? [] : file.split('/')) {
      const parent = nodes.at(-1);
      if (!parent.children.has(name)) parent.children.set(name, branch(name, parent === root ? name : `${parent.path}/${name}`));
      nodes.push(parent.children.get(name));
    }
    return nodes;
  };
  for (const [file, length] of Object.entries(lines)) for (const node of along(file)) node.lines += Math.max(length, 1);
  for (const finding of findings) {
    const nodes = along(finding.file);
    if (nodes.at(-1).lines === 0) for (const node of nodes) node.lines += ASSUMED_LINES;
  }
  for (const finding of matching) for (const node of along(finding.file)) node.count++;
  return root;
}

// squarify fills a box with rows of nodes, ending a row when one more would make its tiles thinner.
function squarify(nodes, box) {
  const rest = [...nodes].sort((a, b) => b.lines - a.lines);
  const scale = box.w * box.h / rest.reduce((sum, node) => sum + node.lines, 0);
  const tiles = [];
  let {x, y, w, h} = box;
  while (rest.length > 0 && w >= 1 && h >= 1) {
    const side = Math.min(w, h);
    const thinness = (area, last) => Math.max(side ** 2 * rest[0].lines * scale / area ** 2, area ** 2 / (side ** 2 * last.lines * scale));
    let area = rest[0].lines * scale;
    let taken = 1;
    while (taken < rest.length && thinness(area + rest[taken].lines * scale, rest[taken]) <= thinness(area, rest[taken - 1])) {
      area += rest[taken++].lines * scale;
    }
    const depth = area / side;
    let offset = 0;
    for (const node of rest.splice(0, taken)) {
      const length = node.lines * scale / depth;
      tiles.push(w >= h ? {node, x, y: y + offset, w: depth, h: length} : {node, x: x + offset, y, w: length, h: depth});
      offset += length;
    }
    if (w >= h) [x, w] = [x + depth, w - depth];
    else [y, h] = [y + depth, h - depth];
  }
  return tiles;
}

function heat(node) {
  const density = 1000 * node.count / node.lines;
  return node.count === 0 ? 0 : 1 + HEAT_STEPS.filter((step) => density >= step).length;
}

// grouped gathers the files that lie beside subfolders into one tile, so that folders stay readable.
function grouped(folder) {
  const children = [...folder.children.values()];
  const folders = children.filter((node) => node.children.size > 0);
  const files = children.filter((node) => node.children.size === 0);
  if (files.length < 2) return children;
  const sum = (key) => files.reduce((total, node) => total + node[key], 0);
  return [...folders, {name: plural(files.length, 'file'), path: folder.path, lines: sum('lines'), count: sum('count'), children: new Map()}];
}

function tileButton({node, x, y, w, h}, framed, choose) {
  const name = node.name + (node.children.size > 0 ? '/' : '');
  const findings = plural(node.count, 'finding');
  const button = element('button', `tile ${framed ? 'frame' : `heat${heat(node)}`}`);
  Object.assign(button.style, {left: `${x}px`, top: `${y}px`, width: `${w}px`, height: `${h}px`});
  button.title = button.ariaLabel = `${node.path}: ${findings}, ${plural(node.lines, 'line')}`;
  button.onclick = () => choose(node.path);
  if (w > 44 && h > 20) button.append(element('b', '', framed ? `${name} · ${findings}` : name));
  else button.tabIndex = -1;
  if (w > 44 && h > 38 && !framed) button.append(element('span', '', w > 90 ? findings : number(node.count)));
  return button;
}

// shortened joins a folder that holds nothing but another to it, as in src/main/java.
function shortened(node) {
  const [only] = node.children.values();
  return node.children.size === 1 && only.children.size > 0 ? shortened({...only, name: `${node.name}/${only.name}`, count: node.count}) : node;
}

// drawTreemap shows a node's children, and inside each roomy folder its subfolders.
function drawTreemap(map, top, choose) {
  const buttons = document.createDocumentFragment();
  const fill = (nodes, box) => {
    for (const tile of squarify(nodes.map(shortened), box)) {
      const inner = grouped(tile.node);
      const framed = inner.length > 1 && tile.w > 150 && tile.h > 90;
      buttons.append(tileButton(tile, framed, choose));
      if (framed) fill(inner, {x: tile.x + 3, y: tile.y + FRAME_HEADER, w: tile.w - 6, h: tile.h - FRAME_HEADER - 3});
    }
  };
  map.hidden = top.lines === 0;
  fill(top.children.size > 0 ? [...top.children.values()] : [top], {x: 0, y: 0, w: map.clientWidth, h: map.clientHeight});
  map.replaceChildren(buttons);
}

function drawLegend(legend) {
  const labels = ['0', ...HEAT_STEPS.map((step) => `< ${step}`), `${HEAT_STEPS.at(-1)}+`];
  legend.append('Area: lines. Findings per 1,000 lines: ', ...labels.map((label, i) => element('span', `heat${i}`, label)));
}
