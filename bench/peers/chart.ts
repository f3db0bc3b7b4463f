/** Draws the app benchmarks as an SVG bar chart. */
import type { Outcome } from "./measure.ts";

const [WIDTH, LEFT, RIGHT, TOP, ROW] = [800, 350, 60, 64, 30];

export function drawChart(outcomes: Outcome[]): string {
  const times = outcomes.map(({ ratio }) => ratio);
  const most = Math.ceil(Math.max(...times, 1));
  const x = (time: number) =>
    Math.round(LEFT + time / most * (WIDTH - LEFT - RIGHT));
  const bottom = TOP + outcomes.length * ROW;
  const text = (x: number, y: number, words: string, anchor = "start") =>
    `<text x="${x}" y="${y}" text-anchor="${anchor}">${words}</text>`;
  const bars = outcomes.flatMap(({ work }, i) => {
    const y = TOP + i * ROW;
    const fill = work.includes("recording") ? "#1f6fb2" : "#9cc3e6";
    const width = x(times[i]) - LEFT;
    return [
      text(LEFT - 10, y + 17, work.replace(/^app:/, "todos:"), "end"),
      `<rect x="${LEFT}" y="${y}" width="${width}" height="24" fill="${fill}"/>`,
      text(WIDTH - 12, y + 17, `${times[i].toFixed(2)}×`, "end"),
    ];
  });
  const title = "Our time over Redux Toolkit's (shorter is faster)";
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${
      bottom + 12
    }" role="img" font-family="sans-serif" font-size="14" fill="#222">`,
    `<title>${title}</title>`,
    `<rect width="100%" height="100%" fill="#fff"/>`,
    text(WIDTH / 2, 24, title, "middle"),
    ...bars,
    `<path d="M${x(1)} ${
      TOP - 8
    }V${bottom}" stroke="#222" stroke-dasharray="4"/>`,
    text(x(1), TOP - 14, "Toolkit: 1×", "middle"),
    "</svg>\n",
  ].join("\n");
}
