// Builds the page's elements. Strings become text nodes, so a user's text is never markup.

const byId = (id) => document.getElementById(id);

function fill(element, attributes, children) {
  for (const [key, value] of Object.entries(attributes)) {
    if (key === 'style') {
      // The content policy refuses a style attribute, and allows this.
      Object.entries(value).forEach((pair) => element.style.setProperty(...pair));
    } else if (typeof value === 'function') {
      element.addEventListener(key, value);
    } else if (value !== null) {
      element.setAttribute(key, value);
    }
  }
  element.append(...[children].flat(Infinity).filter((child) => child !== null));
  return element;
}

const html = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

const number = (value) => value.toLocaleString('en-US', { maximumFractionDigits: 2 });
const brief = (value) => value.toLocaleString('en-US', { notation: 'compact', maximumSignificantDigits: 3 });
const count = (value, noun) => `${number(value)} ${noun}${value === 1 ? '' : 's'}`;
const percent = (part, whole) => (whole === 0 ? '–' : `${Math.floor((100 * part) / whole)}%`);
const moment = (time) => new Date(time).toLocaleString([], { dateStyle: 'medium', timeStyle: 'medium' });

const named = (text) => html('bdi', {}, text);
const note = (...children) => html('p', { class: 'soft' }, children);

/** Takes pairs of a class and an amount. */
const bar = (whole, parts) =>
  html('div', { class: 'bar' }, parts.map(([kind, amount]) =>
    html('span', { class: kind, style: { width: `${(100 * amount) / Math.max(1, whole)}%` } })));

/** Takes pairs of a class and a label. */
const legend = (entries) =>
  html('div', { class: 'legend' }, entries.map(([kind, label]) => html('span', {}, html('i', { class: kind }), label)));

const table = (headings, rows) =>
  html('div', { class: 'scroll' }, html('table', {},
    headings.length === 0 ? null : html('tr', {}, headings.map((heading) => html('th', { scope: 'col' }, heading))),
    rows.map((cells) => html('tr', {}, cells.map((cell) => html('td', {}, cell))))));

const drawn = new Map();

/** Redraws an element only when its data has changed, so that selections and tooltips last. */
function draw(id, build, ...data) {
  const key = JSON.stringify(data);
  if (drawn.get(id) !== key) {
    drawn.set(id, key);
    byId(id).replaceChildren();
    fill(byId(id), {}, build(...data));
  }
}
