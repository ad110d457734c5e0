import { svg } from "../dom";
import { duration, nearest, numberOf } from "../numbers";
import type { Range } from "../protocol";

export interface Moment {
  seconds: number;
  objective: Range;
}

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [300, 210, 58, 290, 30, 186];

/** The objective's bounds over time, as two stairs that close in on the optimum. */
export function boundsChart(moments: Moment[]): SVGSVGElement | undefined {
  const values = moments.flatMap((moment) => moment.objective.map(numberOf)).filter((value) => Math.abs(value) < 1e300);
  const end = moments.at(-1)?.seconds;
  if (values.length === 0 || !end) return undefined;
  const least = values.reduce((a, b) => Math.min(a, b));
  const most = values.reduce((a, b) => Math.max(a, b));
  const x = (seconds: number) => (LEFT + (seconds / end) * (RIGHT - LEFT)).toFixed(1);
  const y = (value: number) =>
    (BOTTOM - (most > least ? (value - least) / (most - least) : 0.5) * (BOTTOM - TOP)).toFixed(1);
  const stair = (side: 0 | 1, kind: string) => {
    const known = moments.filter((moment) => Math.abs(numberOf(moment.objective[side])) < 1e300);
    const steps = known.map(({ seconds, objective }, i) => {
      const height = y(numberOf(objective[side]));
      return i === 0 ? `M${x(seconds)} ${height}h0` : `H${x(seconds)}V${height}`;
    });
    return svg("path", { class: kind, d: steps.join("") });
  };
  const levels = [...new Set([least, (least + most) / 2, most])];
  const label = (left: number, top: number | string, anchor: string, text: string, kind?: string) =>
    svg("text", { x: left, y: top, "text-anchor": anchor, class: kind }, text);
  return svg(
    "svg",
    { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": "The objective's bounds over time" },
    svg("path", { class: "grid", d: levels.map((level) => `M${LEFT} ${y(level)}H${RIGHT}`).join("") }),
    ...levels.map((level) => label(LEFT - 6, y(level), "end", nearest(level, 5))),
    label(LEFT, HEIGHT - 8, "start", "0"),
    label(RIGHT, HEIGHT - 8, "end", duration(end)),
    label(LEFT, 12, "start", "upper bound", "upper"),
    label(LEFT + 90, 12, "start", "lower bound", "lower"),
    stair(0, "lower"),
    stair(1, "upper"),
  );
}
