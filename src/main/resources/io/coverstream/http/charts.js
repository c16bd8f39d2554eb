// The two pictures. Each is drawn for the width that it has, so that its text keeps its size.

/** Returns round whole numbers from 0 to `most` or just past it. */
function ticksTo(most) {
  const unit = 10 ** Math.floor(Math.log10(Math.max(1, most / 4)));
  const step = unit * [1, 2, 5, 10].find((times) => times * unit * 4 >= most);
  return Array.from({ length: Math.max(1, Math.ceil(most / step)) + 1 }, (_, i) => i * step);
}

function timeLabel(time, span) {
  const day = 24 * 3600 * 1000;
  const clock = { hour: '2-digit', minute: '2-digit', hourCycle: 'h23' };
  const format = span > day ? { month: 'short', day: 'numeric', ...clock } : { ...clock, second: '2-digit' };
  return new Date(time).toLocaleString([], span < 3000 ? { ...format, fractionalSecondDigits: 3 } : format);
}

function coversChart(history, axis, width) {
  if (history.length === 0) {
    return note('The first edge will start this chart.');
  }
  const span = Date.parse(history.at(-1).time) - Date.parse(history[0].time);
  // A backlog is colored in a few bursts, which have no shape in time.
  const byTime = axis === 'time' && span >= 5000;
  const points = byTime ? history : [{ edges: 0, covers: 0, bound: 0, time: null }, ...history];
  const along = (point) => (byTime ? Date.parse(point.time) : point.edges);
  const [first, last] = [Math.min(...points.map(along)), Math.max(...points.map(along))];
  const ticks = ticksTo(Math.max(...points.map((point) => point.bound)));
  const [left, top, bottom] = [42, 8, 190];
  const x = (value) => left + ((width - left - 2) * (value - first)) / (last - first);
  const y = (value) => bottom - ((bottom - top) * value) / ticks.at(-1);
  const line = (field) => points.map((point) => `${x(along(point))},${y(point[field])}`).join(' ');
  const label = (value) => (byTime ? timeLabel(value, span) : number(Math.round(value)));
  const middle = Math.floor((first + last) / 2);
  const marks = [[first, 'start'], ...(middle > first ? [[middle, 'middle']] : []), [last, 'end']];
  return [
    svg('svg', { width, height: bottom + 20, role: 'img', 'aria-label': 'Covers and their bound so far' },
      ticks.map((tick) => [
        svg('line', { class: 'rule', x1: left, x2: width, y1: y(tick), y2: y(tick) }),
        svg('text', { x: left - 6, y: y(tick) + 4, 'text-anchor': 'end' }, brief(tick))]),
      marks.map(([value, anchor]) => svg('text', { x: x(value), y: bottom + 16, 'text-anchor': anchor }, label(value))),
      svg('polygon', { class: 'under', points: `${left},${bottom} ${line('covers')} ${x(last)},${bottom}` }),
      svg('polyline', { class: 'covers', points: line('covers') }),
      svg('polyline', { class: 'delta', points: line('bound') }),
      points.slice(1).map((point, i) => {
        const from = x(along(points[i]));
        return svg('rect', { class: 'slice', x: from, y: top, width: Math.max(0, x(along(point)) - from), height: bottom - top },
          svg('title', {}, `Edge ${number(point.edges)}, ${moment(point.time)}\n${count(point.covers, 'cover')}, of ${number(point.bound)} at most`));
      })),
    legend([['cover', 'covers'], ['bound', 'the most that any method could make']]),
    axis === 'time' && !byTime ? note('Drawn by edge, since all were colored within seconds.') : null,
  ];
}

function describeCell(row, column, share) {
  const nodes = row.nodes === 1 ? `Node ${row.name}` : count(row.nodes, 'node');
  const colors = column.colors === 1 ? `Color ${column.color}` : count(column.colors, 'color');
  const verdict = share === 0 ? 'held' : share === 1 ? 'missing' : `${number(100 * share)}% missing`;
  return `${nodes}, degree ${range(row.leastDegree, row.mostDegree)}\n`
    + `${colors}, lacking ${range(column.leastMissing, column.mostMissing)}\n${verdict}`;
}

function rowLabel(row) {
  const letters = [...row.name];
  return row.nodes > 1
    ? svg('tspan', {}, count(row.nodes, 'node'))
    : svg('tspan', { class: 'name' }, letters.length > 16 ? `${letters.slice(0, 15).join('')}…` : row.name);
}

function heatMap({ rows, columns, sampled }, available) {
  if (columns.length === 0) {
    return note('No color is unfinished.');
  }
  const longest = Math.max(...rows.map((row) => (row.nodes > 1 ? count(row.nodes, 'node') : row.name).length));
  const [left, top, height] = [Math.max(96, 56 + 7.5 * Math.min(16, longest)), 34, 13];
  const step = Math.max(10, Math.min(64, (available - left - 8) / columns.length));
  // A gutter sets the bands apart from the single nodes and colors.
  const firstBandColumn = columns.findIndex((column) => column.colors > 1);
  const firstBandRow = rows.findIndex((row) => row.nodes > 1);
  const x = (i) => left + i * step + (firstBandColumn >= 0 && i >= firstBandColumn ? 6 : 0);
  const y = (i) => top + i * height + (firstBandRow >= 0 && i >= firstBandRow ? 6 : 0);
  const heading = (column) => (column.colors > 1 ? `×${brief(column.colors)}` : String(column.color));
  const widest = Math.max(...columns.flatMap((column) => [heading(column).length, brief(column.leastMissing).length]));
  const every = Math.ceil((7 * widest + 4) / step);
  const end = (at, level, ...text) => svg('text', { x: at, y: level, 'text-anchor': 'end' }, text);
  return [
    html('div', { class: 'scroll' },
      svg('svg', { width: x(columns.length), height: y(rows.length), role: 'img', 'aria-label': 'Nodes by unfinished colors' },
        end(left - 6, 11, 'color'), end(left - 6, 26, 'nodes it lacks'),
        columns.map((column, i) => (i % every !== 0 || i + every > columns.length ? null : [
          svg('text', { class: 'name', x: x(i) + 1, y: 11 }, heading(column)),
          svg('text', { x: x(i) + 1, y: 26 }, brief(column.leastMissing))])),
        rows.map((row, r) => [
          end(left - 50, y(r) + 10, rowLabel(row)),
          end(left - 6, y(r) + 10, brief(row.leastDegree) + (row.mostDegree > row.leastDegree ? '+' : '')),
          row.missing.map((share, c) => svg('rect', {
            class: 'cell', x: x(c), y: y(r), width: step - 1.5, height: height - 1.5, rx: 2,
            // The root lifts a few gaps in a large band into sight.
            style: { '--share': `${Math.round(100 * Math.sqrt(share))}%` },
          }, svg('title', {}, describeCell(row, columns[c], share))))]))),
    legend([['lost', 'the color lacks the node'], ['held', 'it holds the node']]),
    note('Nodes run from the scarcest down, each with its degree, and colors from the nearest to completion.',
      firstBandRow >= 0 || firstBandColumn >= 0 ? ' Past a gutter they share bands, shaded by how much is missing.' : '',
      sampled ? ' Large bands are sampled.' : ''),
  ];
}
