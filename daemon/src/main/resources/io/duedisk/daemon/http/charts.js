// The three charts. Time is in seconds before now. Colours are looked up at each draw, so they follow dark mode.

const PATH_SECONDS = 4;
const MOST_MARKS = 400;
const LABEL_ROWS = 4;
const SHORTEST_HISTORY_SECONDS = 20;

const colour = name => () => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
const LIMIT = { dash: [6, 4], width: 1.5, paths: uPlot.paths.stepped({ align: 1 }) };
const line = name => ({ stroke: colour(name), width: 2, points: { show: false }, ...(name === 'faint' && LIMIT) });
export const tickLabel = tick => tick.toLocaleString('en', { notation: 'compact', maximumFractionDigits: 3 });

function chart(id, height, yLabel, series, overlay) {
  const box = document.getElementById(id);
  const axis = { stroke: colour('faint'), grid: { stroke: colour('grid'), width: 1 }, ticks: { show: false } };
  const view = { x: [-1, 0], y: [0, 1] };
  const plot = new uPlot({
    width: box.clientWidth,
    height,
    padding: [10, 18, 0, 0],
    legend: { show: false },
    cursor: { show: false },
    scales: { x: { time: false, range: () => view.x }, y: { range: () => view.y } },
    axes: [
      { ...axis, size: 28, space: 70, values: (_, ticks) => ticks.map(s => (s === 0 ? 'now' : `${s} s`)) },
      { ...axis, size: 52, label: yLabel, labelSize: 16, labelFont: '12px system-ui, sans-serif', values: (_, ticks) => ticks.map(tickLabel) },
    ],
    series: [{}, ...series],
    hooks: { draw: [u => { u.ctx.save(); overlay(u); u.ctx.restore(); }] },
  }, [[], ...series.map(() => [])], box);
  new ResizeObserver(() => plot.setSize({ width: box.clientWidth, height })).observe(box);
  return (data, seconds, top) => {
    view.x = [-seconds, 0];
    view.y = [0, top];
    plot.setData(data);
  };
}

function drawMark({ ctx }, x, y, { write, missed }) {
  const r = 3.5 * uPlot.pxRatio;
  ctx.strokeStyle = ctx.fillStyle = colour(missed ? 'missed' : write ? 'write' : 'met')();
  ctx.lineWidth = 2 * uPlot.pxRatio;
  ctx.beginPath();
  if (write) {
    ctx.rect(x - r, y - r, 2 * r, 2 * r);
  } else if (missed) {
    for (const side of [-r, r]) {
      ctx.moveTo(x - r, y - side);
      ctx.lineTo(x + r, y + side);
    }
  } else {
    ctx.arc(x, y, r * 0.8, 0, 2 * Math.PI);
  }
  if (write === missed) ctx.fill();
  ctx.stroke();
}

/** Marks each change of settings, newest first. A label takes the highest free row, and is left out if there is none. */
function drawChanges(u, changes) {
  const { ctx, bbox } = u;
  const px = uPlot.pxRatio;
  const freeUpTo = Array(LABEL_ROWS).fill(Infinity);
  ctx.font = `${12 * px}px system-ui, sans-serif`;
  ctx.textAlign = 'left';
  ctx.textBaseline = 'top';
  ctx.fillStyle = colour('ink')();
  ctx.strokeStyle = colour('faint')();
  ctx.lineWidth = px;
  ctx.setLineDash([3 * px, 3 * px]);
  for (const { time, labels } of [...changes].reverse()) {
    const x = u.valToPos(time, 'x', true);
    ctx.beginPath();
    ctx.moveTo(x, bbox.top);
    ctx.lineTo(x, bbox.top + bbox.height);
    ctx.stroke();
    const label = labels[0] + (labels.length > 1 ? ` +${labels.length - 1}` : '');
    const width = Math.min(bbox.width, ctx.measureText(label).width);
    const fits = x + 4 * px + width < bbox.left + bbox.width;
    const left = fits ? x + 4 * px : Math.max(bbox.left, x - 4 * px - width);
    const row = freeUpTo.findIndex(limit => left + width + 4 * px < limit);
    if (row >= 0) {
      freeUpTo[row] = left;
      ctx.fillText(label, left, bbox.top + (2 + 14 * row) * px, width);
    }
  }
}

/** A fast disk fills the daemon's trail sooner than the chart. Powers of two keep the axis from jittering. */
function secondsCovered(steps) {
  return steps.length < MOST_MARKS ? Infinity : 2 ** Math.floor(Math.log2(Math.max(0.1, -steps[0].start)));
}

/** Each access is a move from the track before, and ends in a mark for its request. A cached write has only the mark, as has a real disk's access. */
export function pathChart() {
  let steps = [];
  const show = chart('path', 270, 'track', [{ ...line('path'), width: 1.5 }], u => {
    for (const step of steps.filter(each => each.end >= u.scales.x.min)) {
      drawMark(u, u.valToPos(step.end, 'x', true), u.valToPos(step.track, 'y', true), step);
    }
  });
  return (latest, tracks) => {
    steps = latest;
    const moves = steps.filter(step => !step.markOnly);
    const points = moves.flatMap((move, i) => {
      const before = moves[i - 1] ?? { ...move, end: move.start };
      return [[Math.max(move.start, before.end), before.track], [move.end, move.track]];
    });
    if (moves.length > 0) points.push([0, moves.at(-1).track]);
    const seconds = Math.min(PATH_SECONDS, document.body.clientWidth / 200, secondsCovered(steps));
    show([points.map(([time]) => time), points.map(([, track]) => track)], seconds, tracks);
  };
}

/** Lines over the last minutes, with the changes of settings marked. `data` is the times, then one array a colour; 'faint' is a limit. */
export function historyChart(id, yLabel, colours, ceiling = Infinity) {
  let changes = [];
  const show = chart(id, 210, yLabel, colours.map(line), u => drawChanges(u, changes));
  return (data, latestChanges) => {
    changes = latestChanges;
    const highest = Math.max(4, ...data.slice(1).flat());
    show(data, Math.max(SHORTEST_HISTORY_SECONDS, -(data[0][0] ?? 0)), Math.min(ceiling, highest * 1.3));
  };
}
