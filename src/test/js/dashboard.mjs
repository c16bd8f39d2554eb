// Drives the dashboard in headless Chromium. DashboardIT runs it, and acts on each cue.
// With SCREENSHOTS set to a directory, it saves a picture of each state there.
import assert from 'node:assert/strict';
import { execSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { chromium } from 'playwright-core';

const { DASHBOARD, TOKEN, CUES, SCREENSHOTS } = process.env;
const IMAGE = '<img src=x onerror=alert(1)>/é';

const browser = await chromium.launch({
  executablePath: execSync('command -v chromium').toString().trim(),
  args: ['--disable-gpu', '--disable-quic'],
});
const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
page.setDefaultTimeout(90_000);

const faults = [];
page.on('pageerror', (error) => faults.push(error.message));
page.on('dialog', (dialog) => faults.push(dialog.message()));
page.on('console', (line) => line.text().startsWith('Failed to load resource') || faults.push(line.text()));
page.on('request', (request) =>
  (request.url().replace(/^blob:/, '').startsWith(DASHBOARD) && !request.url().includes(TOKEN)) || faults.push(request.url()));

const cue = (name) => writeFileSync(`${CUES}/${name}`, '');
const see = (selector, hasText) => page.locator(selector, { hasText }).first().waitFor();
const picture = (name) => SCREENSHOTS && page.screenshot({ path: `${SCREENSHOTS}/${name}.png`, fullPage: true });

async function enter(selector, text) {
  await page.fill(selector, text);
  await page.press(selector, 'Enter');
}

try {
  await page.goto(DASHBOARD);
  await enter('#token', 'wrong');
  await see('#refused');
  await picture('token');
  await enter('#token', TOKEN);
  await see('#notice', 'No hypergraph is open');

  cue('send-early');
  await see('#notice', '2 edges came before any definition');
  await enter('#opened', IMAGE);
  await see('#notice', '2 edges will be colored once it is defined');

  cue('define');
  await see('#diagnosis', "Node '<script>' is in no edge yet");
  await see('#advice .lead', "1 more edge that holds '<script>' would complete 1 more cover");
  await see('#advice pre', "--retire '<script>'");
  await see('#title h2', IMAGE);
  await see('#dead-letters', 'unknown-node');
  await see('#colors', '<script>');
  await see('#heatmap text', '<script>');
  assert.equal(await page.locator('#heatmap .cell').count(), 3);
  await page.locator('#nodes button', { hasText: '<script>' }).click();
  await see('#found', 'name<script>need1degree0');
  await page.locator('#colors button').first().click();
  await see('#found', 'edgeIds<script>');
  assert.equal(await page.locator('script, img').count(), 1);
  await picture('small');

  cue('complete');
  await see('#figures', 'Covers1');
  await see('#covers table', '<script>, 3');
  await page.selectOption('#kind', 'edges');
  await enter('#key', '<script>');
  await see('#found', 'statecovermissingNodes0');
  const [download] = await Promise.all([page.waitForEvent('download'), page.click('#download')]);
  assert.equal(readFileSync(await download.path(), 'utf8'), 'edge,color\n<script>,1\n3,1\n');
  assert.equal(await page.locator('#guarantee').isVisible(), false);
  await page.click('summary');
  await see('#guarantee', 'worst possible order');
  await see('#chart', '1 cover after 2 edges');
  await see('#heatmap', 'No color is unfinished');

  cue('add-more');
  await page.locator('#list a[title=".."]').click();
  await see('#figures', 'Edges300');
  await see('#heatmap', '50K others');
  await see('#chart svg');
  await see('#dead-letters', 'No record of this hypergraph');
  assert.ok(await page.locator('#heatmap .cell').count() <= 20 * 48);
  await page.click('#pager button:last-child');
  await see('#list', 'page-29');
  await page.setViewportSize({ width: 380, height: 800 });
  await page.waitForFunction(() => document.documentElement.scrollWidth <= 380
    && document.querySelector('#heatmap svg').clientWidth <= document.querySelector('#heatmap').clientWidth);
  await page.setViewportSize({ width: 1280, height: 800 });

  await page.reload();
  await see('#figures', 'Edges300');
  assert.equal(await page.locator('#changes').isVisible(), false);

  cue('rota');
  await enter('#opened', 'rota');
  await see('#broken table', '1first-aid-certificateBartholomew');
  await see('#left table', 'Bartholomew1unfinished');
  await see('#figures', 'Broken1');
  await see('#title', 'last change');
  await see('#nodes .legend', 'in coversin unfinished colorsspare in their color');
  await picture('rota');
  await page.setViewportSize({ width: 380, height: 800 });
  await page.waitForFunction(() => document.documentElement.scrollWidth <= 380);
  assert.equal(await page.locator('#left bdi').first().evaluate((name) => name.getClientRects().length), 1);
  await picture('rota-phone');
  await page.locator('#list a[title=".."]').click();
  await see('#figures', 'Edges300');

  cue('stop');
  await see('#problem', 'The job does not answer');
  await see('.stale #figures', 'Edges300');
  await picture('gone');

  assert.deepEqual(faults, []);
  console.log('done');
} finally {
  await browser.close();
}
