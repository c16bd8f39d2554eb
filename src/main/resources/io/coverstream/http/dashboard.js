// Polls the API, and keeps the page in step with it. The address's fragment names the hypergraph.

const POLL_MS = 1000;
const PATIENCE_MS = 35000;
const PAGE_ROWS = 20;
const TOKEN = 'coverstream-token';

/** Where each page of the list starts, up to the one that is shown. */
const cursors = [''];
let nextCursor = null;
let lookup = null;
let round = new AbortController();

class Refused extends Error {
  constructor(status, body) {
    super(body.message);
    Object.assign(this, { status, body });
  }
}

/** A browser resolves a segment of dots, even an escaped one, unless something follows them. */
const segment = (text) => (/^\.\.?$/.test(text) ? `${text};` : encodeURIComponent(text));

async function get(path, signal) {
  const token = sessionStorage.getItem(TOKEN);
  const response = await fetch(`api/${path}`, { signal, headers: token ? { Authorization: `Bearer ${token}` } : {} });
  const body = await response.json();
  if (!response.ok) {
    throw new Refused(response.status, body);
  }
  return body;
}

/** Returns the body of a refusal that is about the thing asked for, and not about the server. */
function asAnswer(failure) {
  if ([400, 404, 507].includes(failure.status)) {
    return failure.body;
  }
  throw failure;
}

function selectedId() {
  const fragment = location.hash.slice(1);
  try {
    return decodeURIComponent(fragment);
  } catch {
    return fragment;
  }
}

function showNotice(build, data) {
  byId('detail').hidden = true;
  byId('notice').hidden = false;
  draw('notice', build, data);
}

async function showHypergraph(id, instance, signal) {
  const base = `hypergraphs/${segment(id)}`;
  const parts = ['', '/history', '/heatmap', `/nodes?limit=${SHOWN_ROWS}`, `/colors?limit=${SHOWN_ROWS}`];
  const [answers, found] = await Promise.all([
    Promise.all(parts.map((part) => get(base + part, signal))).catch(asAnswer),
    lookup && get(`${base}/${lookup.kind}/${segment(lookup.key)}`, signal).catch(asAnswer),
  ]);
  document.title = `${id} · Coverstream`;
  if (answers.error) {
    showNotice(refusalPanel, answers);
    return;
  }
  const [summary, past, grid, { nodes }, { colors }] = answers;
  byId('notice').hidden = true;
  byId('detail').hidden = false;
  draw('title', titlePanel, summary);
  draw('figures', figuresPanel, summary);
  draw('diagnosis', diagnosisPanel, summary, nodes[0]);
  draw('nodes', nodesPanel, nodes, summary);
  draw('colors', colorsPanel, colors);
  draw('covers', coversPanel, past.recentCovers);
  draw('dead-letters', deadLettersPanel, summary.deadLetters, instance.deadLetters);
  draw('found', foundPanel, found);
  draw('chart', coversChart, past.points, byId('axis').value, byId('chart').clientWidth);
  const scrolled = byId('heatmap').firstChild?.scrollLeft ?? 0;
  draw('heatmap', heatMap, grid, byId('heatmap').clientWidth);
  byId('heatmap').firstChild.scrollLeft = scrolled;
}

async function showAll(signal) {
  const instance = await get('instance', signal);
  byId('sign-in').hidden = true;
  byId('page').hidden = false;
  draw('instance', instancePanel, instance);
  const listing = get(`hypergraphs?limit=${PAGE_ROWS}&after=${encodeURIComponent(cursors.at(-1))}`, signal);
  // The list needs every instance, and one hypergraph only its owner.
  const page = await listing.catch(() => null);
  const id = selectedId() || page?.hypergraphs[0]?.id;
  if (page) {
    nextCursor = page.next;
    byId('previous').disabled = cursors.length === 1;
    byId('next').disabled = nextCursor === null;
    byId('pager').hidden = cursors.length === 1 && nextCursor === null;
    draw('list', listPanel, page.hypergraphs, id);
  }
  if (id) {
    history.replaceState(null, '', `#${encodeURIComponent(id)}`);
    await showHypergraph(id, instance, signal);
  } else if (page) {
    showNotice(emptyPanel, instance.waitingEdges);
  }
  await listing;
}

function showProblem(message) {
  byId('problem').hidden = message === '';
  document.body.classList.toggle('stale', message !== '');
  draw('problem', (text) => text, message);
}

function askForToken() {
  showProblem('');
  byId('refused').hidden = sessionStorage.getItem(TOKEN) === null;
  sessionStorage.removeItem(TOKEN);
  byId('page').hidden = true;
  byId('sign-in').hidden = false;
  byId('token').focus();
}

/** Starts a new round of requests, and drops the one under way. */
async function refresh() {
  round.abort();
  round = new AbortController();
  const { signal } = round;
  try {
    await showAll(AbortSignal.any([signal, AbortSignal.timeout(PATIENCE_MS)]));
    showProblem('');
  } catch (failure) {
    if (signal.aborted) {
      return;
    } else if (failure.status === 401) {
      askForToken();
      return;
    } else if (failure instanceof Refused) {
      showProblem(`${failure.message} Trying again.`);
    } else {
      draw('instance', instancePanel, null);
      showProblem(`The job does not answer (${failure.message}). Anything shown may be out of date. Trying again.`);
    }
  }
  setTimeout(() => signal.aborted || document.hidden || refresh(), POLL_MS);
}

async function lookUp(kind, key) {
  lookup = { kind, key };
  byId('kind').value = kind;
  byId('key').value = key;
  await refresh();
  byId('found').scrollIntoView({ block: 'nearest' });
}

function onSubmit(id, action) {
  byId(id).addEventListener('submit', (event) => {
    event.preventDefault();
    action();
  });
}

onSubmit('sign-in', () => {
  sessionStorage.setItem(TOKEN, byId('token').value.trim());
  byId('token').value = '';
  refresh();
});
onSubmit('open', () => {
  location.hash = encodeURIComponent(byId('wanted').value);
});
onSubmit('lookup', () => lookUp(byId('kind').value, byId('key').value));
byId('next').addEventListener('click', () => {
  byId('next').disabled = true;
  cursors.push(nextCursor);
  refresh();
});
byId('previous').addEventListener('click', () => {
  byId('previous').disabled = true;
  cursors.pop();
  refresh();
});
byId('axis').addEventListener('change', refresh);
window.addEventListener('hashchange', () => {
  lookup = null;
  refresh();
});
document.addEventListener('visibilitychange', () => document.hidden || refresh());
refresh();
