// Each function turns one answer of the API into the contents of one panel.

const WARNINGS = ['broken-covers', 'unseen-nodes', 'rare-nodes', 'policy', 'dead-letters'];
const SHOWN_ROWS = 8;
const SHOWN_LETTERS = 70;

const total = (counts) => Object.values(counts).reduce((sum, each) => sum + each, 0);

const lookupLink = (kind, key) =>
  html('button', { class: 'link', click: () => lookUp(kind, String(key)) }, named(String(key)));

function instancePanel(instance) {
  if (instance === null) {
    return html('span', { class: 'chip' }, 'no answer');
  }
  const { state, restore, lag, waitingEdges, deadLetters } = instance;
  return [
    html('span', {}, `This instance: lag ${number(lag)} · ${count(waitingEdges, 'edge')} waiting for a definition`
      + ` · ${count(total(deadLetters), 'dead letter')}`),
    html('span', { class: `chip ${state}` }, state, state === 'restoring' ? ` ${percent(restore.done, restore.total)}` : ''),
  ];
}

const listPanel = (hypergraphs, selected) => hypergraphs.map(({ id, covers, bound }) =>
  html('li', {}, html('a', { href: `#${encodeURIComponent(id)}`, title: id, 'aria-current': id === selected ? 'page' : null },
    named(id),
    html('span', { class: 'soft' }, count(covers, 'cover'), bound === null ? '' : ` of ${number(bound)} at most`),
    bound === null ? null : bar(bound, [['cover', covers]]))));

const emptyPanel = (waitingEdges) => [
  html('h2', {}, 'No hypergraph is open'),
  waitingEdges > 0 ? html('p', { class: 'bad' }, `${count(waitingEdges, 'edge')} came before any definition, and cannot wait for ever.`) : null,
  html('p', {}, 'Define one and send it some edges. It will appear here.'),
  html('pre', {}, 'coverstream generate sensors > field.txt\ncoverstream send field.txt --hypergraph field --define'),
];

const refusalPanel = ({ error, message }) => [
  html('h2', {}, error === 'undefined-hypergraph' ? 'Not defined' : 'This hypergraph cannot be shown'),
  html('p', {}, message),
];

const titlePanel = (summary) => [
  html('h2', {}, named(summary.id)),
  [
    summary.policy,
    count(summary.nodes, 'node'),
    summary.places > summary.nodes && count(summary.places, 'place'),
    summary.tolerance && `tolerance ${number(summary.tolerance)}`,
    summary.revision && count(summary.revision, 'change'),
    summary.targetCovers && `target ${number(summary.targetCovers)}`,
    summary.knownDegree && `known degree ${number(summary.knownDegree)}`,
    summary.lastEdgeTime && `last edge ${moment(summary.lastEdgeTime)}`,
    summary.time !== summary.lastEdgeTime && summary.time && `last change ${moment(summary.time)}`,
  ].filter(Boolean).map((text) => html('span', { class: 'chip' }, text)),
];

const advicePanel = ({ error, message, remedies }) => (error ? note(message) : [
  html('p', { class: 'lead' }, message),
  remedies.map((remedy) => [html('p', {}, remedy.message), html('pre', {}, remedy.command)]),
]);

const figuresPanel = (summary) => [
  ['Covers', number(summary.covers), 'complete groups'],
  ['Bound', number(summary.bound), 'no method can make more'],
  ['Share of bound', percent(summary.covers, summary.bound), bar(summary.bound, [['cover', summary.covers]])],
  ['Edges', number(summary.edges), 'arrivals so far'],
  ['Unfinished', number(summary.unfinishedColors), 'groups partly filled'],
  ...(summary.withdrawals ? [['Broken', number(summary.brokenCovers), 'complete until someone left']] : []),
].map(([label, value, detail]) =>
  html('div', {}, html('dt', {}, label), html('dd', { class: 'figure' }, value), html('dd', { class: 'soft' }, detail)));

const guaranteePanel = (summary) => [
  note('These figures belong to the proof of the policy. They need no action.'),
  table([], [
    ['δ', number(summary.minDegree), `The edges of the scarcest node. The median node has ${number(summary.medianDegree)}.`],
    ['Floor', number(summary.floor), 'The covers that the policy promises for the worst possible order of edges. It stays at 0 until δ is in the hundreds or thousands, and withdrawals lower it.'],
    ...(summary.budget === 0 ? [] : [
      ['Potential Φ', brief(summary.potential), 'Grows when a node has edges that bring it no new color.'],
      ['Budget', brief(summary.budget), 'The floor holds because Φ stays within this.'],
      ['Vetoes', number(summary.vetoes), 'Edges that got a safer color than the first choice, to keep Φ within the budget.']]),
  ]),
];

const FATES = { cover: 'in covers', open: 'in unfinished colors', lost: 'spare in their color', other: 'in covers, or spare', bound: 'not known' };

/** Splits a node's edges by what became of them, as far as the job knows that. */
function fateOf({ degree, inCovers, inUnfinished }) {
  if (inUnfinished === null) {
    return [['bound', degree]];
  }
  return inCovers === null
    ? [['other', degree - inUnfinished], ['open', inUnfinished]]
    : [['cover', inCovers], ['open', inUnfinished], ['lost', degree - inCovers - inUnfinished]];
}

const diagnosisPanel = ({ diagnosis }, scarcest) => [
  scarcest.degree === 0 || scarcest.inUnfinished === null ? null : [
    note('What became of the edges of node ', named(scarcest.name), ', the scarcest:'),
    bar(scarcest.degree, fateOf(scarcest)),
    legend(fateOf(scarcest).map(([kind, amount]) => [kind, `${number(amount)} ${FATES[kind]}`]))],
  html('ul', {}, diagnosis.map(({ code, message }) =>
    html('li', { class: WARNINGS.includes(code) ? 'warning' : null }, message))),
];

const nodesPanel = (nodes) => [
  table(
    ['Node', 'Edges', 'Where they went', 'Can finish'],
    nodes.map((node) => [
      lookupLink('nodes', node.name),
      [number(node.degree), node.need > 1 ? ` (needs ${number(node.need)})` : ''],
      bar(Math.max(...nodes.map(({ degree }) => degree)), fateOf(node)),
      node.blocking === 0 ? '–' : count(node.blocking, 'color')])),
  legend([...new Set(nodes.flatMap((node) => fateOf(node).map(([kind]) => kind)))].map((kind) => [kind, FATES[kind]])),
];

const lacked = ({ missingNodes, missing }) =>
  [missing.slice(0, 4).map((name, i) => [i > 0 ? ', ' : '', lookupLink('nodes', name)]), missingNodes > 4 ? ', …' : ''];

const colorsPanel = (colors, tolerance) => (colors.length === 0 ? note('No color is unfinished.') : table(
  ['Color', 'Lacks', ...(tolerance ? ['Must fill'] : []), 'Missing nodes'],
  colors.map((each) => [
    lookupLink('colors', each.color),
    number(each.missingNodes),
    ...(tolerance ? [number(each.missingNodes - tolerance)] : []),
    lacked(each)])));

const brokenPanel = (colors, { brokenCovers }, withdrawals) => (colors.length === 0 ? note('No cover is broken.') : [
  table(
    ['Color', 'Missing nodes', 'Left lately'],
    colors.map((each) => [
      lookupLink('colors', each.color),
      lacked(each),
      withdrawals.filter(({ color }) => color === each.color).map(({ edgeId }, i) => [i > 0 ? ', ' : '', lookupLink('edges', edgeId)])])),
  brokenCovers > colors.length ? note(`Not shown: ${count(brokenCovers - colors.length, 'more broken cover')}.`) : null,
]);

const STATES = { cover: 'a cover', unfinished: 'unfinished', unused: 'empty' };

const leftPanel = (withdrawals) => (withdrawals.length === 0 ? note('No withdrawal is on record.') : table(
  ['Edge', 'Left color', 'Which is now', 'When'],
  withdrawals.slice(0, SHOWN_ROWS).map(({ edgeId, color, colorState, time }) =>
    [lookupLink('edges', edgeId), lookupLink('colors', color), STATES[colorState], moment(time)])));

function members(ids) {
  const shown = ids.slice(0, Math.max(1, Math.floor(SHOWN_LETTERS / (ids.at(-1).length + 1))));
  return [
    shown.map((id, i) => [i > 0 ? ', ' : '', named(id)]),
    ids.length > shown.length ? html('span', { class: 'soft' }, ` and ${number(ids.length - shown.length)} more`) : null,
  ];
}

const coversPanel = (covers) => (covers.length === 0 ? note('No cover is complete yet.') : table(
  ['Color', 'Members'],
  covers.map(({ color, edgeIds }) => [
    lookupLink('colors', color),
    edgeIds.length === 0 ? note('No longer kept, since the retention time has passed.') : members(edgeIds)])));

const recentPanel = (covers) => (covers.length === 0 ? note('No cover is complete yet.') : table(
  ['Cover', 'Color', 'At edge', 'When'],
  covers.slice(0, SHOWN_ROWS).map((cover) =>
    [number(cover.ordinal), lookupLink('colors', cover.color), number(cover.sequence), moment(cover.time)])));

const deadLettersPanel = (counts) => (total(counts) === 0 ? note('No record of this hypergraph has been refused.') : table(
  ['Reason', 'Dead letters'],
  Object.keys(counts).sort().map((reason) => [reason, number(counts[reason])])));

/** An edge's own missingNodes is that of its arrival. */
const asItIsNow = ({ edgeId, color, colorState, colorMissingNodes, missingNodes, ...rest }) =>
  ({ edgeId, color, state: colorState, missingNodes: colorMissingNodes, ...rest });

function foundPanel(found) {
  if (found === null || found.error) {
    return found && html('p', { class: 'bad' }, found.message);
  }
  const { next, ...fields } = 'edgeId' in found ? asItIsNow(found) : found;
  const shown = (value) => [value].flat().map((each, i) => [i > 0 ? ', ' : '', named(String(each))]);
  return [
    table([], Object.entries(fields).map(([field, value]) => [field, shown(value)])),
    next ? note(`Lists are cut at ${number(next)}; coverstream status --color shows them whole.`) : null,
  ];
}
