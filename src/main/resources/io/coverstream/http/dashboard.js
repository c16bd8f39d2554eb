// Polls the API, and keeps the page in step with it. The address's fragment names the hypergraph.

const POLL_MS = 1000;
const PATIENCE_MS = 35000;
const PAGE_ROWS = 20;
const TOKEN = 'coverstream-token';

let lookup = null;
let round = new AbortController();

/** Joins two buttons to a paged list, and keeps where each page starts, up to the one that is shown. */
function pager(id, start) {
  const [previous, next] = byId(id).children;
  let cursors = [start];
  let following = null;
  const turn = (button, change) => button.addEventListener('click', () => {
    button.disabled = true;
    change();
    refresh();
  });
  turn(previous, () => cursors.pop());
  turn(next, () => cursors.push(following));
  return {
    after: () => encodeURIComponent(cursors.at(-1)),
    reset: () => { cursors = [start]; },
    show(page) {
      following = page.next;
      previous.disabled = cursors.length === 1;
      next.disabled = following === null;
      byId(id).hidden = previous.disabled && next.disabled;
    },
  };
}

const listPager = pager('pager', '');
const coverPager = pager('cover-pager', '0');

class Refused extends Error {
  constructor(status, body) {
    super(body.message);
    Object.assign(this, { status, body });
  }
}

/** A browser resolves a segment of dots, even an escaped one, unless something follows them. */
const segment = (text) => (/^\.\.?$/.test(text) ? `${text};` : encodeURIComponent(text));

async function request(path, signal) {
  const token = sessionStorage.getItem(TOKEN);
  const response = await fetch(`api/${path}`, { signal, headers: token ? { Authorization: `Bearer ${token}` } : {} });
  if (!response.ok) {
    throw new Refused(response.status, await response.json());
  }
  return response;
}

const get = async (path, signal) => (await request(path, signal)).json();

/** A plain link could not send the token. */
async function download(file) {
  byId('download-problem').hidden = true;
  try {
    const href = URL.createObjectURL(await (await request(`hypergraphs/${segment(selectedId())}/${file}`)).blob());
    html('a', { href, download: file }).click();
    URL.revokeObjectURL(href);
  } catch (failure) {
    byId('download-problem').hidden = false;
    draw('download-problem', (text) => text, failure.message);
  }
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

async function showHypergraph(id, signal) {
  const base = `hypergraphs/${segment(id)}`;
  const parts = ['', '/history', '/heatmap', `/nodes?limit=${SHOWN_ROWS}`, `/colors?limit=${SHOWN_ROWS}`,
    `/covers?limit=${SHOWN_ROWS}&after=${coverPager.after()}`, `/broken?limit=${SHOWN_ROWS}`];
  const [answers, wanted, found] = await Promise.all([
    Promise.all(parts.map((part) => get(base + part, signal))).catch(asAnswer),
    get(`${base}/wanted`, signal).catch(asAnswer),
    lookup && get(`${base}/${lookup.kind}/${segment(lookup.key)}`, signal).catch(asAnswer),
  ]);
  document.title = `${id} · Coverstream`;
  if (answers.error) {
    showNotice(refusalPanel, answers);
    return;
  }
  const [summary, past, grid, { nodes }, { colors }, covers, broken] = answers;
  byId('notice').hidden = true;
  byId('detail').hidden = false;
  draw('title', titlePanel, summary);
  draw('advice', advicePanel, wanted);
  draw('figures', figuresPanel, summary);
  draw('guarantee', guaranteePanel, summary);
  draw('diagnosis', diagnosisPanel, summary, nodes[0]);
  draw('nodes', nodesPanel, nodes);
  draw('colors', colorsPanel, colors, summary.tolerance);
  byId('changes').hidden = byId('leavers').hidden = !summary.withdrawals;
  draw('broken', brokenPanel, broken.colors, summary, past.recentWithdrawals);
  draw('left', leftPanel, past.recentWithdrawals);
  draw('covers', coversPanel, covers.covers);
  coverPager.show(covers);
  byId('download').hidden = summary.covers === 0;
  draw('recent', recentPanel, past.recentCovers);
  draw('dead-letters', deadLettersPanel, summary.deadLetters);
  draw('found', foundPanel, found);
  draw('chart', coversChart, past.points, byId('axis').value, byId('chart').clientWidth);
  draw('heatmap', heatMap, grid, byId('heatmap').clientWidth);
}

async function showAll(signal) {
  const instance = await get('instance', signal);
  byId('sign-in').hidden = true;
  byId('page').hidden = false;
  draw('instance', instancePanel, instance);
  const listing = get(`hypergraphs?limit=${PAGE_ROWS}&after=${listPager.after()}`, signal);
  // The list needs every instance, and one hypergraph only its owner.
  const page = await listing.catch(() => null);
  const id = selectedId() || page?.hypergraphs[0]?.id;
  if (page) {
    listPager.show(page);
    draw('list', listPanel, page.hypergraphs, id);
  }
  if (id) {
    history.replaceState(null, '', `#${encodeURIComponent(id)}`);
    await showHypergraph(id, signal);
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
  location.hash = encodeURIComponent(byId('opened').value);
});
onSubmit('lookup', () => lookUp(byId('kind').value, byId('key').value));
byId('download').addEventListener('click', () => download('covers.csv'));
byId('download-members').addEventListener('click', () => download('members.csv'));
byId('axis').addEventListener('change', refresh);
window.addEventListener('hashchange', () => {
  lookup = null;
  coverPager.reset();
  refresh();
});
document.addEventListener('visibilitychange', () => document.hidden || refresh());
refresh();
