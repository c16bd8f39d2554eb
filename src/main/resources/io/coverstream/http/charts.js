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
  } else if (history.length === 1) {
    const [{ covers, edges }] = history;
    return note(`${count(covers, 'cover')} after ${count(edges, 'edge')}. The chart needs two points, and gets one for every 16 edges.`);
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
    legend([['cover', 'covers'], ['bound', 'upper bound']]),
    axis === 'time' && !byTime ? note('Drawn by edge, since its points are within five seconds of each other.') : null,
  ];
}

function describeCell(row, column, share) {
  const color = `Color ${column.color}, with ${count(column.leastMissing, 'place')} open,`;
  return row.nodes === 1
    ? `${color} ${share === 0 ? 'holds' : 'lacks'} ${row.name}`
    : `${color} lacks ${number(100 * share)}% of the other nodes`;
}

function rowLabel(row, most) {
  const letters = [...row.name];
  return row.nodes > 1 ? `${brief(row.nodes)} others` : letters.length > most ? `${letters.slice(0, most - 1).join('')}…` : row.name;
}

/** Draws as many of the colors as fit with their numbers. */
function heatMap({ rows, columns: all, omittedColors }, available) {
  if (all.length === 0) {
    return note('No color is unfinished.');
  }
  const labels = rows.map((row) => rowLabel(row, available < 500 ? 10 : 20));
  const [left, top, height] = [12 + 7 * Math.max(8, ...labels.map((label) => label.length)), 34, 15];
  const digits = Math.max(...all.flatMap((column) => [String(column.color).length, brief(column.leastMissing).length]));
  const columns = all.slice(0, Math.max(1, Math.floor((available - left) / (7 * digits + 6))));
  const step = Math.min(64, (available - left) / columns.length);
  const x = (i) => left + i * step;
  // A gutter sets the other nodes apart from the single ones.
  const y = (r) => top + r * height + (rows[r].nodes > 1 ? 6 : 0);
  const text = (at, level, anchor, content, kind = null) => svg('text', { class: kind, x: at, y: level, 'text-anchor': anchor }, content);
  const omitted = omittedColors + all.length - columns.length;
  return [
    svg('svg', { width: x(columns.length), height: y(rows.length - 1) + height, role: 'img', 'aria-label': 'Nodes by unfinished colors' },
      text(left - 8, 11, 'end', 'Color'), text(left - 8, 26, 'end', 'Lacks'),
      columns.map((column, c) => [
        text(x(c + 0.5), 11, 'middle', String(column.color), 'name'),
        text(x(c + 0.5), 26, 'middle', brief(column.leastMissing))]),
      rows.map((row, r) => [
        text(left - 8, y(r) + 11, 'end', labels[r], row.nodes > 1 ? null : 'name'),
        columns.map((column, c) => svg('rect', {
          class: 'cell', x: x(c), y: y(r), width: step - 1.5, height: height - 1.5, rx: 2,
          // The root lifts a few gaps among many nodes into sight.
          style: { '--share': `${Math.round(100 * Math.sqrt(row.missing[c]))}%` },
        }, svg('title', {}, describeCell(row, column, row.missing[c]))))])),
    legend([['lost', 'the color lacks the node'], ['held', 'it holds the node']]),
    note('Each column is a color, from the nearest to completion. Each row is a node, from the one that they lack most.',
      omitted > 0 ? ` Not shown: ${count(omitted, 'color')} with more to fill.` : ''),
  ];
}
