// Polls the daemon and fills in the page. Whatever the daemon says is set as text, never as markup.

import { historyChart, pathChart } from './charts.js';

const POLL_MS = 400;
const PATIENCE_MS = 3000;
const TILE_SECONDS = 10;
const CHART_SECONDS = 5;
const CHANGES_LISTED = 4;
const DISK_TIME_LABELS = { seek: 'seek', rotation: 'rotation', transfer: 'transfer', overhead: 'overhead', writeOut: 'writing the cache out' };

const byId = id => document.getElementById(id);
const isReal = status => Boolean(status.disk?.real_path);
const showPath = pathChart();
const showMisses = historyChart('misses', `% of the last ${CHART_SECONDS} s`, ['missed', 'write'], 100);
const showLevels = historyChart('levels', 'requests', ['met', 'write', 'missed']);
const showDriveQueue = historyChart('drive-queue', 'commands', ['met', 'faint']);
const showDriveCache = historyChart('drive-cache', 'MB', ['write', 'faint']);

function element(tag, ...children) {
  const node = document.createElement(tag);
  node.append(...children);
  return node;
}

const percent = (part, whole) => (whole > 0 ? (100 * part) / whole : null);
const format = (value, unit = '', decimals = 1) => (value === null ? '–' : value.toFixed(decimals) + unit);

/** The samples hold running totals, so what happened in a window is a difference. */
function windowEndingAt(history, index, seconds) {
  const [from, to] = [history[Math.max(0, index - seconds)], history[index]];
  return {
    reads: percent(to.missedReads - from.missedReads, to.reads - from.reads),
    writes: percent(to.missedWrites - from.missedWrites, to.writes - from.writes),
    ofAccesses: total => percent(to[total] - from[total], to.accesses - from.accesses),
    rate: (total, unit = 1) => (to.ms > from.ms ? (1000 * (to[total] - from[total])) / (to.ms - from.ms) / unit : null),
  };
}

function showTiles({ status, history }) {
  byId('policy').textContent = status.policy;
  if (history.length > 0) {
    const latest = windowEndingAt(history, history.length - 1, TILE_SECONDS);
    byId('missed-reads').textContent = format(latest.reads, '%');
    byId('missed-writes').textContent = format(latest.writes, '%');
    byId('throughput').textContent = format(latest.rate('requests'));
    byId('bandwidth').textContent = format(latest.rate('bytes', 1e6), ' MB/s');
    const real = isReal(status);
    byId('disk-tile-name').textContent = real ? 'Disk busy' : 'Read-ahead hits';
    byId('disk-tile').textContent = format(real ? latest.rate('busy', 0.01) : latest.ofAccesses('readAheadHits'), '%');
    byId('forced').textContent = `Accesses forced by max-wait: ${format(latest.ofAccesses('overdue'), '%')}.`
      + ` By a flush, a durable write, zeroing or a retry: ${format(latest.ofAccesses('awaited'), '%')}.`;
    showDiskTime((real ? ['busy'] : Object.keys(DISK_TIME_LABELS)).map(part => [part, latest.rate(part, 0.01) || 0]));
  }
}

function showDiskTime(percentages) {
  const marked = (node, part) => Object.assign(node, { className: part });
  byId('time-bar').replaceChildren(...percentages.map(([part, share]) => {
    const segment = marked(element('div'), part);
    segment.style.width = `${share}%`;
    return segment;
  }));
  const idle = Math.max(0, percentages.reduce((rest, [, share]) => rest - share, 100));
  byId('time-key').replaceChildren(
    ...percentages.map(([part, share]) => marked(element('span', `■ ${DISK_TIME_LABELS[part] ?? part} ${format(share, '%', 0)}`), part)),
    element('span', `idle ${format(idle, '%', 0)}`));
}

function showCharts({ nowMs, status, history, trail }) {
  const ago = ms => (ms - nowMs) / 1000;
  const times = history.map(sample => ago(sample.ms));
  const changes = history
    .filter(sample => sample.changes.length > 0)
    .map(sample => ({ time: ago(sample.ms), labels: sample.changes }));
  const windows = history.map((_, i) => windowEndingAt(history, i, CHART_SECONDS));
  showMisses([times, windows.map(each => each.reads), windows.map(each => each.writes)], changes);
  const levels = (...names) => [times, ...names.map(name => history.map(sample => sample[name]))];
  showLevels(levels('queued', 'buffered', 'waiting'), changes);
  const plainDrive = history.every(sample => sample.queueDepth <= 1 && !sample.cacheCapacityMb);
  const real = isReal(status);
  byId('drive-queue-section').hidden = plainDrive;
  byId('drive-cache-section').hidden = plainDrive || real;
  byId('path-title').textContent = real ? 'Addresses served' : 'Head position';
  byId('real-hint').hidden = !real;
  byId('path-hint').hidden = !(history.at(-1)?.cacheCapacityMb > 0);
  showDriveQueue(levels('commands', 'queueDepth'), changes);
  if (!real) showDriveCache(levels('cachedMb', 'cacheCapacityMb'), changes);
  const cacheWasOn = ms => (history.find(sample => sample.ms >= ms) ?? history.at(-1))?.cacheCapacityMb > 0;
  const steps = trail.map(step =>
    ({ ...step, start: ago(step.startMs), end: ago(step.endMs), markOnly: real || (step.write && cacheWasOn(step.endMs)) }));
  showPath(steps, status.disk?.tracks ?? 1);
  byId('changes').replaceChildren(...changes.slice(-CHANGES_LISTED).map(({ time, labels }) =>
    element('span', `${format(-time, ' s', 0)} ago: ${labels.join(', ')}`)));
}

function showComparison({ comparison }) {
  const missed = each => percent(each.missedReads + each.missedWrites + each.missedFlushes, each.reads + each.writes + each.flushes);
  const worst = Math.max(1, ...comparison.map(missed));
  const order = each => missed(each) ?? 101;
  byId('comparison').replaceChildren(...comparison.sort((a, b) => order(a) - order(b)).flatMap(each => {
    const bar = element('div');
    bar.className = 'bar';
    bar.style.width = `${(100 * missed(each)) / worst}%`;
    const name = element('div', element('span', each.policy), ' ', element('mark', each.availability));
    const tardiness = format(each.lateReads > 0 ? each.tardyMs / each.lateReads : null, ' ms', 0);
    const cells = [name, bar, format(missed(each), '%'), tardiness, each.requests.toLocaleString('en')];
    const row = element('tr', ...cells.map(cell => element('td', cell)));
    row.classList.toggle('active', each.active);
    const differences = element('td', element('small', ...each.differences.map(setting => element('span', setting))));
    Object.assign(differences, { colSpan: cells.length, className: 'differences' });
    return each.differences.length > 0 ? [row, element('tr', differences)] : [row];
  }));
  const meanings = new Map(comparison.map(each => [each.availability, each.meaning]));
  byId('availability').replaceChildren(...[...meanings].sort().map(([label, meaning]) => element('span', element('mark', label), ` ${meaning}`)));
}

/** Hidden until a client names a class, because it would repeat the tiles. */
function showClasses({ classes }) {
  const per = (amount, count) => (count > 0 ? amount / count : null);
  byId('class-section').hidden = classes.every(each => each.name === 'default');
  byId('classes').replaceChildren(...classes.map(each => element('tr', ...[
    each.name,
    format(percent(each.missed, each.deadlines), '%'),
    format(per(each.served, each.seconds)),
    format(per(each.bytes / 1e6, each.seconds), '', 2),
    format(per(each.responseMs, each.served), ' ms'),
  ].map(cell => element('td', cell)))));
}

function showSettings({ status: { settings, settings_in_effect, buffer_policy, warnings, disk } }) {
  const inEffect = Object.entries({ ...settings_in_effect, 'buffer-policy': buffer_policy });
  const shown = (key, value) => (settings[key] === 'auto' && value !== 'auto' ? `auto (${value})` : value);
  byId('settings').replaceChildren(
    ...inEffect.map(([key, value]) => element('div', element('dt', key), element('dd', shown(key, value)))));
  byId('warnings').replaceChildren(...warnings.map(warning => element('span', `Warning: ${warning}.`)));
  byId('disk').textContent = disk?.description ?? '';
}

function trouble({ status }) {
  if (status.stopping) return 'The daemon is stopping.';
  if (status.emulator === 'refused') return `The daemon has no disk: ${status.emulator_detail}`;
  if (status.emulator !== 'up') return `The emulator is not connected: ${status.emulator_detail}`;
  return status.storage_error ? `Storage error: ${status.storage_error}` : '';
}

function showAlert(text, stale) {
  byId('alert').textContent = text;
  byId('alert').hidden = text === '';
  document.querySelector('main').classList.toggle('stale', stale);
}

async function poll() {
  const live = await fetch('live.json', { signal: AbortSignal.timeout(PATIENCE_MS) })
    .then(response => response.json())
    .catch(() => null);
  setTimeout(poll, POLL_MS);
  if (live === null) {
    showAlert('The daemon does not answer. These are its last figures; the page keeps trying.', true);
    return;
  }
  showAlert(trouble(live), false);
  [showTiles, showCharts, showComparison, showClasses, showSettings].forEach(show => show(live));
}

poll();
